package dev.openapiclient.request;

import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.FormFields;
import dev.openapiclient.operation.FormFields.Field;
import dev.openapiclient.operation.Style;
import dev.openapiclient.support.Percent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Writes {@code application/x-www-form-urlencoded}, by the media type's encoding objects. */
final class FormWriter {
    private static final Comparator<Field> DECLARED_ORDER = Comparator.comparingInt(Field::rank);

    private final StringBuilder pairs = new StringBuilder(256);

    private FormWriter() {}

    static String write(JsonNode value, Content content) {
        if (!value.isObject()) {
            throw new IllegalArgumentException("must be a map or an object, to be written as a form");
        }
        FormFields declared = content.fields();
        List<Field> fields = new ArrayList<>(value.size());
        for (String name : value.propertyNames()) {
            fields.add(declared.named(name));
        }
        fields.sort(DECLARED_ORDER);
        FormWriter writer = new FormWriter();
        for (Field field : fields) {
            writer.member(field, value.get(field.name()));
        }
        return writer.pairs.toString();
    }

    /** An array repeats its name for each item. A form has no null. */
    private void member(Field field, JsonNode member) {
        if (field.style() != null) {
            String styled = member.isNull() ? null : field.style().write(member);
            if (styled != null) {
                next().append(styled);
            }
        } else if (member.isArray()) {
            member.forEach(item -> pair(field, item));
        } else {
            pair(field, member);
        }
    }

    private void pair(Field field, JsonNode item) {
        if (!item.isNull()) {
            next().append(field.encodedName())
                    .append('=')
                    .append(Percent.FORM.encode(field.json() ? item.toString() : Style.text(item)));
        }
    }

    private StringBuilder next() {
        return pairs.isEmpty() ? pairs : pairs.append('&');
    }
}
