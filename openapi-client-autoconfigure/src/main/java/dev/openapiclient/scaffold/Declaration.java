package dev.openapiclient.scaffold;

import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.scaffold.Member.Way;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A type that the file declares. {@link Types} fills it, {@link Selection} finds its uses, and {@link TypeNames} names it. */
final class Declaration {
    enum Kind {
        RECORD,
        /** A record whose components are parameters of an operation. */
        PARAMETERS,
        /** A record around the one value that it stands for. */
        WRAPPER,
        ENUM,
        SEALED
    }

    final Kind kind;
    /** The name that it would have if no other type wanted it. */
    final String wanted;
    /** What goes before that name if another type wants it too; empty for a model, which the document has named. */
    final String qualifier;

    final List<Member> members = new ArrayList<>();
    final List<String> values = new ArrayList<>();
    final List<Declaration> subtypes = new ArrayList<>();
    /** Of a sealed type: the names that choose among its subtypes, which no subtype may have by accident. */
    final Set<String> branchNames = new HashSet<>();

    String comment = "";
    /** The sealed type that it is written inside. */
    @Nullable
    Declaration outer;
    /** The name by which its branch of a union finds it; null if its shape does that. */
    @Nullable
    String branchName;
    /** The members that the client fills in at every place where this is used as a subtype. */
    @Nullable
    Set<String> tags;

    boolean isFallback;
    /** Whether it was made for the body of a PATCH, which tells it from a type of the same name. */
    boolean isPatch;
    /** Whether a method takes it as an argument. */
    boolean isArgument;

    /** The one of several equal declarations that is written. */
    Declaration kept = this;

    final Set<Way> ways = EnumSet.noneOf(Way.class);
    final Set<Declaration> supertypes = new LinkedHashSet<>();
    String name = "";

    Declaration(Kind kind, String wanted, String qualifier) {
        this.kind = kind;
        this.wanted = wanted;
        this.qualifier = qualifier;
    }

    /** Notes one more use, at which the client fills in these members. */
    void usedWith(Set<String> filled) {
        if (tags == null) {
            tags = new HashSet<>(filled);
        } else {
            tags.retainAll(filled);
        }
    }

    boolean isOnlySent() {
        return !ways.contains(Way.RECEIVED);
    }

    /** An enum of one value tells its reader nothing. */
    boolean isText() {
        return kind == Kind.ENUM && values.size() == 1 && outer == null && !ways.contains(Way.SENT);
    }

    /** The members that are written: no tag that the type itself stands for, and none for a way that it never goes. */
    List<Member> shown() {

        return members.stream()
                .filter(each -> !isTag(each))
                .filter(each -> each.onlyWhen() == null || ways.contains(each.onlyWhen()))
                .toList();
    }

    boolean isTag(Member member) {
        return tags != null && !supertypes.isEmpty() && tags.contains(member.wire());
    }

    /** Whether a value of this type may lack the member. */
    boolean mayLack(Member member) {
        return member.presence() != Presence.REQUIRED || (member.onlyWhen() != null && ways.size() > 1);
    }
}
