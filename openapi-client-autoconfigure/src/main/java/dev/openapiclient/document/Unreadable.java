package dev.openapiclient.document;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import org.jspecify.annotations.Nullable;

/** A file cannot be used. The loader adds the file's name and the setting that led to it. */
final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final String remedy;

    Unreadable(String problem, String remedy) {
        super(problem);
        this.remedy = remedy;
    }

    static Unreadable syntax(String format, long line, long column, @Nullable String problem) {
        return new Unreadable(
                "is not valid " + format + " at line " + line + ", column " + column + ": " + problem,
                "Correct that line.");
    }

    ConfigurationException about(Setting<?> setting, String location) {
        return new ConfigurationException(setting.name(), location + " " + getMessage() + ".", remedy);
    }
}
