package dev.openapiclient.scaffold;

import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.scaffold.Method.Ending;
import dev.openapiclient.support.Json;
import dev.openapiclient.typed.Body;
import dev.openapiclient.typed.OpenApiInterface;
import dev.openapiclient.typed.Operation;
import dev.openapiclient.typed.Param;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One interface with its nested types. */
final class SourceFile {
    final List<Declaration> declarations;
    private final List<Method> methods;
    private final ClientCore client;
    private final String packageName;
    private final String simpleName;
    private final Style style;

    /** @param type the qualified name of the interface */
    SourceFile(ClientCore client, String type, List<Plan> plans, Style style) {
        this.client = client;
        this.packageName = ClassUtils.getPackageName(type);
        this.simpleName = type.substring(type.lastIndexOf('.') + 1);
        this.style = style;
        Types types = new Types();
        Methods maker = new Methods(client, types, style.depth());
        this.methods = plans.stream().flatMap(plan -> maker.of(plan).stream()).toList();
        types.finish(Integer.MAX_VALUE);
        this.declarations = Selection.of(types.all, methods);
        TypeNames.assign(declarations, simpleName);
    }

    String text() {
        Lines out = new Lines();
        Notation notation = new Notation();
        out.comment(JavaText.sentence(
                Json.text(client.catalog().document().root().path("info").path("title"), "")));
        out.add(notation.annotation(NullMarked.class));
        out.add(notation.annotation(OpenApiInterface.class, client.name()));
        out.add("public interface " + simpleName + " {");
        out.block(() -> {
            methods.forEach(each -> method(each, out, notation));
            TypeWriter writer = new TypeWriter(out, notation, declarations);
            declarations.stream().filter(each -> each.outer == null).forEach(writer::write);
        });
        return (packageName.isEmpty() ? "" : "package " + packageName + ";\n\n") + notation.imports.lines() + "\n"
                + out;
    }

    private void method(Method method, Lines out, Notation notation) {
        out.gap();
        out.comment(method.comment());
        if (method.operation().deprecated()) {
            out.add("@Deprecated");
        }
        String flag = method.ending() == Ending.PAGES
                ? "paginate = true"
                : method.ending() == Ending.AWAITED ? "await = true" : null;
        if (flag != null) {
            String value = method.id() == null ? "" : "value = " + JavaText.literal(method.id()) + ", ";
            out.add(notation.annotation(Operation.class) + "(" + value + flag + ")");
        } else if (method.id() != null) {
            out.add(notation.annotation(Operation.class, method.id()));
        }
        List<String> arguments = new ArrayList<>();
        for (Member each : method.arguments()) {
            String annotation = each.equals(method.markedBody())
                    ? notation.annotation(Body.class) + " "
                    : each.annotated() ? notation.annotation(Param.class, each.wire()) + " " : "";
            arguments.add(
                    annotation + notation.of(each, each.presence() != Presence.REQUIRED, true) + " " + each.name());
        }
        out.list(result(method, notation) + " " + method.name() + "(", arguments, ");");
    }

    private String result(Method method, Notation notation) {
        String type = notation.type(method.result(), false);
        Class<?> wrapper =
                switch (method.ending()) {
                    case ITEMS, PAGES -> style.reactive() ? Flux.class : Stream.class;
                    case MAYBE -> style.reactive() ? Mono.class : Optional.class;
                    case ONE, AWAITED -> style.reactive() ? Mono.class : null;
                };
        return wrapper != null ? notation.imports.of(wrapper) + "<" + type + ">" : type.equals("Void") ? "void" : type;
    }
}
