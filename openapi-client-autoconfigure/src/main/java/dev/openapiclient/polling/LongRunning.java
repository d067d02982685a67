package dev.openapiclient.polling;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.http.HttpMethod;

/** What the document and the settings say of a long-running operation before it is called. */
@Internal
public final class LongRunning {
    private static final Pattern LINK_HEADER = Pattern.compile("(?i)location|operation-location|azure-asyncoperation");

    private LongRunning() {}

    /** Whether the operation is known to answer before its work is done, in a way that can be followed. */
    public static boolean is(Plan plan, Settings settings) {
        Responses.Declared accepted = plan.responses().forStatus(202);
        Schema first = Results.declared(plan);
        return settings.find(Setting.POLLING_OPERATION) != null
                || settings.find(Setting.POLLING_URL) != null
                || Json.isTrue(plan.node().path("x-ms-long-running-operation"))
                || (accepted != null
                        && accepted.key().equals("202")
                        && accepted.node().path("headers").propertyNames().stream()
                                .anyMatch(LINK_HEADER.asMatchPredicate()))
                || (first != null
                        && DoneOperations.describes(first)
                        && !plan.method().equals(HttpMethod.GET));
    }

    /** The schema of the result; one that says nothing where only the answers can tell. */
    public static Schema resultSchema(Plan plan, Settings settings) {
        Plan status = StatusOperation.plan(plan.catalog(), settings);
        Schema whole = Results.declared(status != null ? status : plan);
        String pointer = settings.find(Setting.POLLING_RESULT);
        boolean unknown = settings.find(Setting.POLLING_RESULT_URL) != null
                || (status == null && (pointer != null || settings.find(Setting.POLLING_URL) != null));
        return whole == null || unknown || (pointer == null && DoneOperations.describes(whole))
                ? plan.catalog().schemas().any()
                : Results.at(whole, pointer == null ? "" : pointer);
    }

    /** @throws ConfigurationException if the settings under {@code polling} cannot work */
    public static void check(Catalog catalog, Settings settings) {
        StatusOperation.plan(catalog, settings);
        for (Setting<String> setting : List.of(
                Setting.POLLING_URL, Setting.POLLING_STATUS, Setting.POLLING_RESULT, Setting.POLLING_RESULT_URL)) {
            Optional.ofNullable(settings.find(setting)).ifPresent(place -> Answer.checkPlace(setting.name(), place));
        }
        String result = settings.find(Setting.POLLING_RESULT);
        if (result != null && (settings.find(Setting.POLLING_RESULT_URL) != null || result.startsWith("header."))) {
            throw new ConfigurationException(
                    Setting.POLLING_RESULT.name(),
                    "a result lies either in the body or behind a URL.",
                    "Give one JSON pointer here, or give 'polling.result-url' alone.");
        }
    }
}
