package dev.openapiclient.scaffold;

import dev.openapiclient.support.Names;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Names the declarations of a file. Names differ by more than case, since each becomes the name of a class file. */
final class TypeNames {
    /** Names of members that say nothing without their owner's. */
    private static final Set<String> VAGUE = Set.of(
            "Type",
            "Kind",
            "Status",
            "State",
            "Mode",
            "Format",
            "Settings",
            "Options",
            "Properties",
            "Data",
            "Value",
            "Item",
            "Result",
            "Input",
            "Output",
            "Error");

    private TypeNames() {}

    static void assign(List<Declaration> all, String outermost) {
        Set<String> taken = new HashSet<>(Set.of(Names.uniform(outermost)));
        Imports.RESERVED.forEach(name -> taken.add(Names.uniform(name)));
        List<Declaration> upper =
                all.stream().filter(each -> each.outer == null).toList();
        Map<String, Long> rivals = upper.stream()
                .collect(Collectors.groupingBy(each -> Names.uniform(each.wanted), Collectors.counting()));
        Predicate<String> claim = name -> taken.add(Names.uniform(name));
        upper.stream()
                .sorted(Comparator.comparing((Declaration each) -> !each.qualifier.isEmpty())
                        .thenComparing(each -> each.isPatch)
                        .thenComparing(Declaration::isOnlySent))
                .forEach(each -> {
                    boolean first = each.qualifier.isEmpty()
                            || (rivals.getOrDefault(Names.uniform(each.wanted), 0L) == 1
                                    && !VAGUE.contains(each.wanted));
                    each.name = first && claim.test(each.wanted)
                            ? each.wanted
                            : JavaNames.free(qualified(each, outermost), "", claim);
                });
        for (Declaration sealed : upper) {
            Set<String> inside = new HashSet<>(taken);
            for (Declaration each : all) {
                if (each.outer != null && each.outer.kept == sealed) {
                    Predicate<String> free =
                            name -> (each.branchName != null || !sealed.branchNames.contains(Names.uniform(name)))
                                    && inside.add(Names.uniform(name));
                    each.name = free.test(each.wanted) ? each.wanted : JavaNames.free(each.wanted + "Value", "", free);
                }
            }
        }
    }

    private static String qualified(Declaration each, String outermost) {
        if (each.qualifier.isEmpty()) {
            String role = each.isPatch ? "Patch" : each.isOnlySent() ? "Input" : null;
            return JavaNames.type(role == null ? outermost + " " + each.wanted : each.wanted + role);
        }
        if (each.subtypes.stream().anyMatch(subtype -> subtype.wanted.equals(each.wanted))) {
            return "Any" + each.wanted;
        }
        return JavaNames.type(
                each.wanted.startsWith(each.qualifier) ? each.wanted : each.qualifier + " " + each.wanted);
    }
}
