package dev.openapiclient;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The settings of one operation, as under {@code operations} in YAML. Each method changes it and returns it. */
public final class OperationSettings extends Configurable<OperationSettings> {
    /** Each operation's name as the user wrote it, with one level of its settings. */
    static final Setting<List<Map.Entry<String, Settings>>> SETTING = Setting.list("operations");

    Settings settings = Settings.NONE;

    OperationSettings() {}

    @Override
    OperationSettings change(UnaryOperator<Settings> change) {
        settings = SettingsCheck.narrow(change.apply(settings), "an operation");
        return this;
    }
}
