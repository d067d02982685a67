package dev.openapiclient.scaffold;

import dev.openapiclient.scaffold.Declaration.Kind;
import dev.openapiclient.scaffold.Member.Way;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks the declarations that are written: one of each set of equal ones, and only those that a method can reach. */
final class Selection {
    private final Set<Declaration> reached = new LinkedHashSet<>();

    private Selection() {}

    /** In the order in which a reader meets them. */
    static List<Declaration> of(List<Declaration> all, List<Method> methods) {
        mergeEqual(all);
        // The first walk shows which records are subtypes. The second leaves out their tags, and the enums of those.
        new Selection().walk(methods);
        all.forEach(each -> each.ways.clear());
        return new Selection()
                .walk(methods).stream().filter(each -> !each.isText()).toList();
    }

    private Set<Declaration> walk(List<Method> methods) {
        for (Method method : methods) {
            method.arguments().forEach(each -> reach(each.type().declared(), Way.SENT));
            reach(method.result().declared(), Way.RECEIVED);
        }
        return reached;
    }

    private void reach(@Nullable Declaration declaration, Way way) {
        if (declaration == null || !declaration.ways.add(way)) {
            return;
        }
        reached.add(declaration);
        for (Declaration subtype : declaration.subtypes) {
            // Nobody sends what the document does not know.
            if (way == Way.RECEIVED || !subtype.isFallback || subtype.kind == Kind.RECORD) {
                subtype.kept.supertypes.add(declaration);
                reach(subtype.kept, way);
            }
        }
        for (Member member : declaration.members) {
            if (!declaration.isTag(member) && (member.onlyWhen() == null || member.onlyWhen() == way)) {
                reach(member.type().declared(), way);
            }
        }
    }

    /** Starts from all that have one name, and parts them until nothing differs. So types that hold themselves merge too. */
    private static void mergeEqual(List<Declaration> all) {
        int groups = group(all, each -> List.of(each.kind, each.wanted, each.values));
        for (int before = 0; groups != before; ) {
            before = groups;
            groups = group(all, Selection::content);
        }
        for (Declaration each : all) {
            each.kept.isArgument |= each.isArgument;
            each.kept.isPatch &= each.isPatch;
            each.kept.branchName = each.kept.branchName != null ? each.kept.branchName : each.branchName;
            if (each.tags != null && each.kept != each) {
                each.kept.usedWith(each.tags);
            }
        }
    }

    private static int group(List<Declaration> all, Function<Declaration, Object> key) {
        Map<Object, Declaration> firsts = new HashMap<>();
        List<Declaration> kept = new ArrayList<>();
        all.forEach(each -> kept.add(firsts.computeIfAbsent(key.apply(each), absent -> each)));
        for (int i = 0; i < all.size(); i++) {
            all.get(i).kept = kept.get(i);
        }
        return firsts.size();
    }

    private static Object content(Declaration declaration) {
        return Arrays.asList(
                declaration.kept,
                declaration.outer == null ? null : declaration.outer.kept,
                declaration.members.stream()
                        .map(each -> each.with(kept(each.type())))
                        .toList(),
                declaration.subtypes.stream()
                        .map(each -> Arrays.asList(each.kept, each.branchName))
                        .toList());
    }

    private static Use kept(Use use) {
        if (use instanceof Use.Container container) {
            return new Use.Container(container.type(), kept(container.content()), container.holdsNull());
        }
        return use instanceof Use.Declared declared ? new Use.Declared(declared.declaration().kept) : use;
    }
}
