package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;

/** A client cannot be built from its settings and its document. */
public final class ConfigurationException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final String setting;
    private final String problem;
    private final String remedy;

    @Internal
    public ConfigurationException(String setting, String problem, String remedy) {
        this(setting, problem, remedy, null);
    }

    @Internal
    public ConfigurationException(String setting, String problem, String remedy, @Nullable Throwable cause) {
        super((setting.isEmpty() ? "" : "setting '" + setting + "': ") + problem + " " + remedy, cause);
        this.setting = setting;
        this.problem = problem;
        this.remedy = remedy;
    }

    /** The setting at fault, such as {@code base-url}; empty if it is no single one. */
    public String setting() {
        return setting;
    }

    /** What is wrong. */
    public String problem() {
        return problem;
    }

    /** What would work. */
    public String remedy() {
        return remedy;
    }
}
