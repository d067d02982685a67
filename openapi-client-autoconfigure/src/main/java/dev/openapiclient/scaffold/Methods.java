package dev.openapiclient.scaffold;

import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.paging.Conventions;
import dev.openapiclient.paging.Description;
import dev.openapiclient.polling.LongRunning;
import dev.openapiclient.request.Requests;
import dev.openapiclient.response.Items;
import dev.openapiclient.scaffold.Declaration.Kind;
import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.scaffold.Method.Ending;
import dev.openapiclient.scaffold.Site.Medium;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import tools.jackson.databind.node.BooleanNode;

/** Works out the methods for operations: their names, their arguments and their results. */
final class Methods {
    /** What the types of one body or one result may take, where no depth is given. */
    private static final int LINES = 300;

    private static final int MOST_REQUIRED = 6;
    private static final int MOST_OPTIONAL = 3;
    private static final int MOST_IN_A_RECORD = 120;
    private static final Use NOTHING = new Use.Existing(Void.class);

    private final ClientCore client;
    private final Types types;
    private final @Nullable Integer depth;
    private final Set<String> names = new HashSet<>();

    private record Result(Use type, Ending ending) {}

    Methods(ClientCore client, Types types, @Nullable Integer depth) {
        this.client = client;
        this.types = types;
        this.depth = depth;
    }

    /** One method, and a second if the operation answers both with a value and with a stream. */
    List<Method> of(Plan plan) {
        Settings settings = client.whole().settings(plan);

        String name = JavaNames.free(JavaNames.member(plan.id()), "", names::add);
        String id = plan.catalog().asDeclared(plan.info());
        String owner = JavaNames.type(name);
        Member body = body(plan, owner);
        Result result = result(plan, settings, owner);
        List<Member> arguments = arguments(plan, wanted(plan, settings, result), owner, body);
        String summary = plan.info().summary();
        String comment =
                JavaText.sentence(summary.isBlank() ? Json.text(plan.node().path("description"), "") : summary);

        List<Method> methods = new ArrayList<>();
        boolean found = plan.catalog().spelled(name).equals(List.of(plan.info()));
        Member marked = body != null && mayPassForParameters(plan, body) ? body : null;
        methods.add(new Method(
                plan.info(), name, found ? null : id, comment, arguments, marked, result.type(), result.ending()));
        Content stream = contents(plan)
                .filter(each -> Items.isSequence(each.type()))
                .findFirst()
                .orElse(null);
        if (stream != null
                && result.ending() == Ending.ONE
                && plan.responses().successes().size() == 1) {
            String other = JavaNames.free(name + "Stream", "", names::add);
            methods.add(new Method(
                    plan.info(),
                    other,
                    id,
                    "The same call, where it answers with a stream.",
                    arguments,
                    marked,
                    item(stream, owner),
                    Ending.ITEMS));
        }
        return methods;
    }

    /** The parameters that the client does not fill by itself, those of the path first. */
    private static List<Parameter> wanted(Plan plan, Settings settings, Result result) {
        List<Parameter> turning = result.ending() != Ending.PAGES
                ? List.of()
                : Stream.of("cursor-param", "offset-param", "page-param")
                        .map(Conventions.describe(plan, settings).settings()::get)
                        .filter(Objects::nonNull)
                        .flatMap(name -> plan.parameters(name).stream())
                        .toList();
        return Stream.concat(plan.pathOrder().stream(), plan.parameters().stream())
                .distinct()
                .filter(each -> each.required()
                        ? !Requests.isSupplied(plan, each, settings)
                        : !turning.contains(each) && !each.key().equalsIgnoreCase("header.content-type"))
                .toList();
    }

    /** The required parameters, the body, and the optional ones. Many go into a record. */
    private List<Member> arguments(Plan plan, List<Parameter> wanted, String owner, @Nullable Member body) {
        Set<String> taken = new HashSet<>(body == null ? Set.of() : Set.of(body.name()));
        List<Member> parameters =
                wanted.stream().map(each -> parameter(plan, each, owner, taken)).toList();
        List<Member> required = parameters.stream().filter(Methods::isRequired).toList();
        List<Member> optional =
                parameters.stream().filter(each -> !isRequired(each)).toList();
        boolean allInRecord = required.size() > MOST_REQUIRED;

        List<Member> arguments = new ArrayList<>(allInRecord ? List.of() : required);
        if (body != null) {
            arguments.add(body);
        }
        if (!allInRecord && optional.size() <= MOST_OPTIONAL) {
            arguments.addAll(optional);
            return arguments;
        }
        List<Member> held = allInRecord ? parameters : optional;
        for (int from = 0; from < held.size(); from += MOST_IN_A_RECORD) {
            Declaration record = types.add(new Declaration(Kind.PARAMETERS, JavaNames.type(owner + "Params"), owner));
            record.members.addAll(held.subList(from, Math.min(held.size(), from + MOST_IN_A_RECORD)));
            record.isArgument = true;
            String name = JavaNames.free("params", "", each -> isNoParameter(plan, each) && taken.add(each));
            Presence presence = allInRecord ? Presence.REQUIRED : Presence.OPTIONAL;
            arguments.add(new Member(name, name, false, new Use.Declared(record), presence, null));
        }
        return arguments;
    }

    private Member parameter(Plan plan, Parameter parameter, String owner, Set<String> taken) {
        String wanted = JavaNames.member(parameter.name());
        String name = taken.add(wanted)
                ? wanted
                : JavaNames.free(JavaNames.member(parameter.in() + " " + parameter.name()), "", taken::add);
        return new Member(
                plan.nameOf(parameter),
                name,
                !plan.parametersSpelled(name).equals(List.of(parameter)),
                root(
                        parameter.schema(),
                        owner,
                        parameter.name(),
                        parameter.content() == null ? Medium.FORM : Medium.PLAIN),
                parameter.required() ? Presence.REQUIRED : Presence.OPTIONAL,
                null);
    }

    private @Nullable Member body(Plan plan, String owner) {
        if (plan.body().contents().isEmpty()) {
            return null;
        }
        Content content = plan.body().contents().get(0);
        Schema schema = content.schema();
        boolean alwaysEmpty = schema.keyword("additionalProperties").equals(BooleanNode.FALSE)
                && schema.keyword("patternProperties").isMissingNode()
                && schema.memberNames().isEmpty();
        if (alwaysEmpty && !plan.body().required()) {
            return null;
        }
        MediaType type = content.type();
        Medium medium = MediaTypes.isForm(type) || MediaTypes.isMultipart(type)
                ? Medium.FORM
                : type.getSubtype().equals("merge-patch+json")
                        ? Medium.MERGE_PATCH
                        : plan.method().equals(HttpMethod.PATCH) ? Medium.PATCH : Medium.PLAIN;
        Use use = Items.isSequence(type)
                ? new Use.Container(List.class, root(content.itemSchema(), owner, owner + "Item", Medium.PLAIN), false)
                : isData(content) ? root(schema, owner, owner + "Request", medium) : raw(content);
        if (use instanceof Use.Declared declared) {
            declared.declaration().isArgument = true;
        }
        return new Member(
                "body", "body", false, use, plan.body().required() ? Presence.REQUIRED : Presence.OPTIONAL, null);
    }

    private Result result(Plan plan, Settings settings, String owner) {
        List<Responses.Declared> successes = plan.responses().successes();
        List<Content> contents = successes.stream()
                .flatMap(each -> each.contents().stream().limit(1))
                .toList();
        if (plan.method().equals(HttpMethod.HEAD)) {
            return new Result(new Use.Existing(HttpHeaders.class), Ending.ONE);
        }
        if (LongRunning.is(plan, settings) && contents.stream().allMatch(Methods::isData)) {
            Schema last = LongRunning.resultSchema(plan, settings);
            boolean nothing = last.roots.isEmpty() && plan.method().equals(HttpMethod.DELETE);
            return new Result(nothing ? NOTHING : value(last, owner, owner + "Result"), Ending.AWAITED);
        }
        if (contents.isEmpty()) {
            return successes.isEmpty()
                    ? new Result(new Use.Untyped(false), Ending.MAYBE)
                    : new Result(NOTHING, Ending.ONE);
        }
        Content first = contents.get(0);
        Ending ending = contents.size() < successes.size() ? Ending.MAYBE : Ending.ONE;
        if (contents.stream()
                        .map(each -> each.schema()
                                .schemas
                                .document
                                .resolveIfPossible(each.node().path("schema")))
                        .distinct()
                        .count()
                > 1) {
            return new Result(
                    contents.stream().allMatch(Methods::isData)
                            ? new Use.Untyped(false)
                            : new Use.Existing(Resource.class),
                    ending);
        }
        if (Items.isSequence(first.type())) {
            return new Result(item(first, owner), Ending.ITEMS);
        }
        if (!isData(first)) {
            return new Result(raw(first), ending);
        }
        Description paging = Conventions.describe(plan, settings);
        String items = paging.isPaged() ? paging.settings().get("items") : null;
        if (items == null) {
            return new Result(value(first.schema(), owner, owner + "Response"), ending);
        }
        String list = items.substring(items.lastIndexOf('/') + 1);
        String name = list.matches("(?i)|data|items|results|values?") ? owner + "Item" : Names.singular(list);
        return new Result(value(paging.itemSchema(), owner, name), Ending.PAGES);
    }

    private Use item(Content sequence, String owner) {
        Schema item = sequence.itemSchema();
        // An event whose data is text: the items of a stream are the data.
        return MediaTypes.isEvents(sequence.type())
                        && (item.roots.isEmpty() || item.property("data").is("string"))
                ? Use.Existing.STRING
                : value(item, owner, owner + "Item");
    }

    /** A result of which nothing is known is easier to read as a model. A result of bytes would be the body itself. */
    private Use value(Schema schema, String owner, String name) {
        Use use = root(schema, owner, name, Medium.PLAIN);
        return use.equals(Use.Existing.OBJECT) || use.equals(new Use.Existing(byte[].class))
                ? new Use.Untyped(false)
                : use;
    }

    private Use root(Schema schema, String owner, String name, Medium medium) {
        Site site = new Site(owner, name, medium, 0, 0);
        return types.of(schema, site.at(depth != null ? depth : Types.depthWithin(LINES, schema, site)));
    }

    /** Whether the client writes and reads it by its schema, and not as it is. */
    private static boolean isData(Content content) {
        MediaType type = content.type();
        Schema schema = content.schema();
        boolean structured = !schema.memberNames().isEmpty() || schema.is("array");
        return !schema.isBinary()
                && (MediaTypes.isJson(type)
                        || ((MediaTypes.isForm(type) || MediaTypes.isMultipart(type)) && !schema.is("string"))
                        || ((MediaTypes.isXml(type) || MediaTypes.isYaml(type)) && structured)
                        || (type.includes(MediaType.APPLICATION_JSON)
                                && !schema.types().isEmpty()));
    }

    private static Use raw(Content content) {
        MediaType type = content.type();
        boolean text =
                MediaTypes.isText(type) || MediaTypes.isXml(type) || MediaTypes.isYaml(type) || MediaTypes.isForm(type);
        return text && !content.schema().isBinary() ? Use.Existing.STRING : new Use.Existing(Resource.class);
    }

    private static boolean mayPassForParameters(Plan plan, Member body) {
        Set<String> members = plan.body().contents().get(0).schema().memberNames();
        Map<String, String> names = JavaNames.distinct(members, JavaNames::member, "");
        return !isNoParameter(plan, body.name())
                || names.values().stream()
                        .anyMatch(name -> !isNoParameter(plan, name)
                                && Names.spellings(name, members).isEmpty());
    }

    private static boolean isNoParameter(Plan plan, String name) {
        return plan.parametersSpelled(name).isEmpty();
    }

    private static boolean isRequired(Member member) {
        return member.presence() == Presence.REQUIRED;
    }

    private static Stream<Content> contents(Plan plan) {
        return plan.responses().successes().stream().flatMap(each -> each.contents().stream());
    }
}
