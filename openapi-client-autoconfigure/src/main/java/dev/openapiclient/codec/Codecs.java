package dev.openapiclient.codec;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** The writers and parsers that the user added. The last one that covers a media type wins. */
@Internal
public final class Codecs {
    public static final Setting<List<Map.Entry<MediaType, BodyWriter>>> WRITERS = Setting.list("writers");
    public static final Setting<List<Map.Entry<MediaType, BodyParser>>> PARSERS = Setting.list("parsers");

    private Codecs() {}

    public static <T> @Nullable T find(Settings settings, Setting<List<Map.Entry<MediaType, T>>> kind, MediaType type) {
        List<Map.Entry<MediaType, T>> added = settings.get(kind);
        for (int i = added.size() - 1; i >= 0; i--) {
            if (added.get(i).getKey().includes(type)) {
                return added.get(i).getValue();
            }
        }
        return null;
    }
}
