package dev.openapiclient.resource;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.Scope;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Names;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The operations under a tag, tied to the schema that they are about.
 *
 * <pre>{@code
 * ResourceType pets = ResourceType.of(client, "pet", "Pet");
 * pets.operation("getPetById").param("petId", 7).one()
 *         .flatMap(pet -> pet.with("name", "Rex").call("updatePet"));
 * }</pre>
 */
public final class ResourceType {
    final Scope scope;
    final String name;

    private final Model empty;

    private ResourceType(Scope scope, String schema) {
        this.scope = scope;
        this.empty = scope.core().client().model(schema);
        this.name = schema;
    }

    /** @throws OpenApiClientException if the document has no such tag or schema */
    public static ResourceType of(OpenApiClient client, String tag, String schema) {
        return of(client.scope(tag), schema);
    }

    /** For the operations of a scope, with its settings. */
    public static ResourceType of(Scope scope, String schema) {
        return new ResourceType(scope, schema);
    }

    public List<OperationInfo> operations() {
        return scope.operations();
    }

    /** A call that starts from no instance, such as one that finds some. */
    public ResourceCall operation(String operation) {
        return new ResourceCall(this, null, scope.operation(operation));
    }

    /** An instance with the members of a map, a model or an object. */
    public Instance instance(Object data) {
        return new Instance(this, empty.merge(data));
    }

    /** Whether values of the schema are instances of this type. */
    boolean describes(Schema schema) {
        return !Collections.disjoint(schema.names(), List.of(name, empty.name()));
    }

    /** Whether the member may be what the parameter means, as {@code id} may for {@code petId}. */
    boolean fits(String parameter, String member) {
        String wanted = Names.uniform(parameter);
        String given = Names.uniform(member);
        return wanted.equals(given)
                || Stream.of(name, empty.name())
                        .map(Names::uniform)
                        .anyMatch(prefix -> wanted.equals(prefix + given) || given.equals(prefix + wanted));
    }
}
