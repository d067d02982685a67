package dev.openapiclient.document;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The members of a JSON object, each parsed from its stretch of the file when it is first asked for. */
final class LazyMembers extends AbstractMap<String, JsonNode> {
    private final byte[] json;
    private final Map<String, Member> members = new LinkedHashMap<>();

    LazyMembers(byte[] json) {
        this.json = json;
    }

    void add(String name, int start, int end) {
        members.put(name, new Member(name, start, end));
    }

    @Override
    public @Nullable JsonNode get(Object name) {
        Member member = members.get(name);
        return member == null ? null : member.getValue();
    }

    @Override
    public boolean containsKey(Object name) {
        return members.containsKey(name);
    }

    @Override
    public Set<Entry<String, JsonNode>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Entry<String, JsonNode>> iterator() {
                return Collections.<Entry<String, JsonNode>>unmodifiableCollection(members.values())
                        .iterator();
            }

            @Override
            public int size() {
                return members.size();
            }
        };
    }

    private final class Member implements Entry<String, JsonNode> {
        private final String name;
        private final int start;
        private final int end;
        // Set once: callers cache by the identity of nodes.
        private final AtomicReference<@Nullable JsonNode> parsed = new AtomicReference<>();

        Member(String name, int start, int end) {
            this.name = name;
            this.start = start;
            this.end = end;
        }

        @Override
        public String getKey() {
            return name;
        }

        @Override
        public JsonNode getValue() {
            if (parsed.get() == null) {
                parsed.compareAndSet(null, Syntax.JSON.readTree(json, start, end - start));
            }
            return requireNonNull(parsed.get());
        }

        @Override
        public JsonNode setValue(JsonNode value) {
            throw new UnsupportedOperationException();
        }
    }
}
