package dev.openapiclient.operation;

import dev.openapiclient.document.Document;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.document.OperationEntry;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import dev.openapiclient.support.Urls;
import dev.openapiclient.validation.Validators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** The operations of one document, by every name that they go by. */
@Internal
public final class Catalog {
    private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9_.-]+");

    private final Document document;
    private final Schemas schemas;
    private final List<OperationInfo> operations = new ArrayList<>();
    private final Map<String, Slot> byName = new HashMap<>();
    private final Map<String, List<Slot>> byDeclaredId = new HashMap<>();
    private final Supplier<Map<String, List<Slot>>> routes = SingletonSupplier.of(() -> byName.values().stream()
            .collect(Collectors.groupingBy(
                    slot -> slot.info.method().toUpperCase(Locale.ROOT) + " " + slot.info.path())));
    private final Map<Object, Object> derived = new ConcurrentHashMap<>();
    private final Map<String, SecurityScheme> securitySchemes;

    private static final class Slot {
        final OperationEntry entry;
        final OperationInfo info;
        volatile @Nullable Plan plan;

        Slot(OperationEntry entry, OperationInfo info) {
            this.entry = entry;
            this.info = info;
        }
    }

    public Catalog(String client, Document document) {
        this.document = document;
        this.schemas = new Schemas(client, document, Validators::new);
        this.securitySchemes = SecurityScheme.all(document);
        Map<String, Integer> declared = new HashMap<>();
        for (OperationEntry entry : document.operations()) {
            String id = entry.operationId();
            if (id != null) {
                declared.put(id, declared.getOrDefault(id, 0) + 1);
            }
        }
        for (OperationEntry entry : document.operations()) {
            Slot slot = new Slot(
                    entry,
                    new OperationInfo(
                            idOf(entry, declared),
                            entry.method(),
                            entry.path(),
                            entry.summary(),
                            entry.tags(),
                            entry.deprecated()));
            operations.add(slot.info);
            byName.put(slot.info.id(), slot);
            if (entry.operationId() != null && !entry.operationId().equals(slot.info.id())) {
                byDeclaredId
                        .computeIfAbsent(entry.operationId(), id -> new ArrayList<>())
                        .add(slot);
            }
        }
    }

    public Document document() {
        return document;
    }

    public Schemas schemas() {
        return schemas;
    }

    public List<OperationInfo> operations() {
        return Collections.unmodifiableList(operations);
    }

    public Map<String, SecurityScheme> securitySchemes() {
        return securitySchemes;
    }

    /**
     * The operation with that id, or at {@code "GET /books/{id}"}.
     *
     * @throws UnknownOperationException if there is none, or more than one
     */
    public OperationInfo find(String name) {
        return slot(name).info;
    }

    /** The operations that {@link #find} would choose from. */
    public List<OperationInfo> named(String name) {
        return slots(name).stream().map(slot -> slot.info).toList();
    }

    /** The operations whose id, as declared or as listed, or whose method and path, is some spelling of the name. */
    public List<OperationInfo> spelled(String name) {
        List<OperationInfo> exact = named(name);
        if (!exact.isEmpty()) {
            return exact;
        }
        String wanted = Names.uniform(name);
        return operations.stream()
                .filter(each -> Names.uniform(each.id()).equals(wanted)
                        || Names.uniform(each.method() + each.path()).equals(wanted))
                .toList();
    }

    /** @throws DocumentFlaw if the operation cannot be used */
    public Plan plan(String name) {
        Slot slot = slot(name);
        Plan plan = slot.plan;
        if (plan == null) {
            slot.plan = plan = new Planner(this).plan(slot.entry, slot.info);
        }
        return plan;
    }

    /** What a feature has worked out from this version of the document, computed once. */
    @SuppressWarnings("unchecked")
    public <T> T derived(Object key, Supplier<T> compute) {
        Object known = derived.get(key);
        if (known == null) {
            // Not computeIfAbsent, for one derived value may need another. A race keeps the first.
            Object computed = compute.get();
            known = Objects.requireNonNullElse(derived.putIfAbsent(key, computed), computed);
        }
        return (T) known;
    }

    /** The plans of those operations that have no flaw. */
    public Stream<Plan> usablePlans(Stream<OperationInfo> some) {
        return some.flatMap(operation -> {
            try {
                return Stream.of(plan(operation.id()));
            } catch (DocumentFlaw flaw) {
                return Stream.empty();
            }
        });
    }

    /** A plan for an endpoint that the document lacks. */
    public Plan raw(String method, String path) {
        return new Planner(this).raw(method, path);
    }

    private Slot slot(String name) {
        Slot slot = byName.get(name);
        if (slot != null) {
            return slot;
        }
        List<Slot> found = slots(name);
        if (found.size() == 1) {
            return found.get(0);
        }
        if (found.isEmpty()) {
            boolean route = name.contains(" /");
            throw new UnknownOperationException("no operation '" + Urls.shown(name) + "'. "
                    + Names.suggest(
                            name,
                            operations.stream()
                                    .map(each -> route ? each.method() + " " + each.path() : asDeclared(each))
                                    .toList()));
        }
        throw new UnknownOperationException("'" + name + "' names " + found.size() + " operations. Use one of: "
                + found.stream()
                        .map(each -> each.info.id() + " (" + each.info.method() + " " + each.info.path() + ")")
                        .collect(Collectors.joining(", "))
                + ".");
    }

    /** The id as the document writes it, where that names this operation alone. */
    public String asDeclared(OperationInfo operation) {
        String declared = slot(operation.id()).entry.operationId();
        return declared != null && slots(declared).size() == 1 ? declared : operation.id();
    }

    private List<Slot> slots(String name) {
        if (byName.containsKey(name)) {
            return List.of(byName.get(name));
        }
        if (byDeclaredId.containsKey(name)) {
            return byDeclaredId.get(name);
        }
        String[] route = name.strip().split("\\s+", 2);
        return route.length < 2
                ? List.of()
                : routes.get().getOrDefault(route[0].toUpperCase(Locale.ROOT) + " " + route[1], List.of());
    }

    private String idOf(OperationEntry entry, Map<String, Integer> declared) {
        String given = entry.operationId();
        boolean unique = given != null && declared.getOrDefault(given, 0) == 1;
        if (given != null && unique && !UNSAFE.matcher(given).find() && !given.contains("..") && !given.equals(".")) {
            return given;
        }
        String route = entry.method().toLowerCase(Locale.ROOT) + "_" + entry.path();
        String made = safe(given == null ? route : unique ? given : given + "_" + route);
        String wanted = Names.uniform(made).isEmpty() ? safe(route) : made;
        String id = wanted;
        for (int n = 2; byName.containsKey(id) || declared.containsKey(id); n++) {
            id = wanted + "_" + n;
        }
        return id;
    }

    private static String safe(String text) {
        return UNSAFE.matcher(text)
                .replaceAll("_")
                .replaceAll("_+|\\.{2,}", "_")
                .replaceAll("^_|_$", "");
    }
}
