package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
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
        return Stream.of(Stream.of(own), javaNames.stream(), javaNames.stream().flatMap(name -> of(name, owner, shape)))
                .flatMap(names -> names)
                .filter(declared::contains)
                .findFirst()
                .map(List::of)
                .orElseGet(() -> javaNames.stream()
                        .map(name -> spelling.apply(name, declared))
                        .filter(found -> !found.isEmpty())
                        .findFirst()
                        .orElse(List.of()));
    }

    private Stream<String> of(String name, Class<?> owner, Shape shape) {
        if (given.isEmpty()) {
            return Stream.empty();
        }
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
