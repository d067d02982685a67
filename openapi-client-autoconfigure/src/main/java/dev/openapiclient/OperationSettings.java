package dev.openapiclient;

import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.settings.Settings;
import java.util.function.UnaryOperator;

/** The settings of one operation, as under {@code operations} in YAML. Each method changes it and returns it. */
public final class OperationSettings extends Configurable<OperationSettings> {
    Settings settings = Settings.NONE;

    OperationSettings() {}

    @Override
    OperationSettings change(UnaryOperator<Settings> change) {
        settings = SettingsCheck.narrow(change.apply(settings), "an operation");
        return this;
    }
}
