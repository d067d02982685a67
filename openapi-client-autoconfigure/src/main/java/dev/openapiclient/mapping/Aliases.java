package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The order in which a Java name is looked for among the declared ones.
 *
 * @param given the setting {@code model-aliases}
 */
record Aliases(Map<String, Object> given) {
    /**
     * The declared names that may be meant: an exact one, else that of an alias, else those that are spelled.
     *
     * @param own the mapper's name
     * @param javaNames the names in the source; empty if an annotation gave the mapper's
     */
    List<String> find(
            String own,
            List<String> javaNames,
            Class<?> owner,
            Shape shape,
            Collection<String> declared,
            BiFunction<String, Collection<String>, List<String>> spelling) {
        List<String> exact = new ArrayList<>(javaNames);
        exact.add(0, own);
        if (!given.isEmpty()) {
            javaNames.forEach(name -> of(name, owner, shape).forEach(exact::add));
        }
        for (String name : exact) {
            if (declared.contains(name)) {
                return List.of(name);
            }
        }
        for (String name : javaNames) {
            List<String> found = spelling.apply(name, declared);
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    private Stream<String> of(String name, Class<?> owner, Shape shape) {
        Stream<String> models = Stream.concat(Stream.of(shape.schema), shape.leaves.stream())
                .map(Schema::names)
                .flatMap(List::stream);
        return Stream.concat(
                        Stream.concat(models, Stream.of(owner.getSimpleName())).map(model -> model + "." + name),
                        Stream.of(name))
                .map(given::get)
                .filter(Objects::nonNull)
                .map(Object::toString);
    }
}
