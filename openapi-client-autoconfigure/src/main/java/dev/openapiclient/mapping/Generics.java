package dev.openapiclient.mapping;

import dev.openapiclient.support.Internal;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ResolvableType;

/** Fills in the type variables of an inherited method. Spring's resolver leaves those in arrays and wildcards. */
@Internal
public final class Generics {
    private Generics() {}

    private record ArrayOf(Type getGenericComponentType) implements GenericArrayType {
        @Override
        public String toString() {
            return getGenericComponentType.getTypeName() + "[]";
        }
    }

    /** The type as the owner sees it. A wildcard becomes its upper bound, which is what a value is read as. */
    public static Type resolve(Type type, Class<?> owner) {
        if (type instanceof GenericArrayType array) {
            Type item = resolve(array.getGenericComponentType(), owner);
            return item instanceof Class<?> plain ? plain.arrayType() : new ArrayOf(item);
        }
        if (type instanceof WildcardType wildcard) {
            return resolve(wildcard.getUpperBounds()[0], owner);
        }
        if (type instanceof ParameterizedType generic) {
            return ResolvableType.forClassWithGenerics(
                            (Class<?>) generic.getRawType(),
                            Arrays.stream(generic.getActualTypeArguments())
                                    .map(each -> ResolvableType.forType(resolve(each, owner)))
                                    .toArray(ResolvableType[]::new))
                    .getType();
        }
        Type resolved = GenericTypeResolver.resolveType(type, owner);
        return resolved instanceof TypeVariable<?> || resolved instanceof Class<?> || !(type instanceof TypeVariable<?>)
                ? resolved
                : resolve(resolved, owner);
    }
}
