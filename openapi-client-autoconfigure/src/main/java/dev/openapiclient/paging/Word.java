package dev.openapiclient.paging;

import dev.openapiclient.support.Names;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words that APIs use for paging, in lower case and without punctuation. */
enum Word {
    /** An object that holds paging members. */
    ENVELOPE("(response|result|page|list|search)?(meta(data)?|info)|\\w*pagin\\w+|pager?|pages|pageable|pagedetails"
            + "|links?|urls|cursors?|next(page)?|continuation|summary|view|navigation|(request|query)?options"
            + "|searchcriteria"),
    /** An object whose members are about another page than the next. */
    ELSEWHERE("prev(ious)?(page)?|first|last|self|current|parent"),

    /** A member that is the next page's URL. */
    NEXT_URL("\\w*next(page)?link|next(page|results?|records|batch)?(url|uri|href|path)"
            + "|(url|uri|link|href)(to)?next(page)?|afterurl"),
    /** A member that may be a URL, a cursor, a number, a flag, or an object with any of them. */
    NEXT("next(page|results?|batch|link)?"),
    URL("href|url|uri|link|path"),
    /** What may follow "next" in the name of a member that leads on. */
    POSITION("(?!sync|poll|refresh|access|backward|change)\\w*(token|cursor|marker|offset|continuation)"
            + "|page(id|key|number|num|no|index|start)?|(start|starting|search)(at|after|from|index|key|id|position)?"
            + "|after|from|skip|key|index|position|batch|(max|min|since)id"),
    /** A member that leads on though its name has no "next". */
    ONWARD("continue|continuation(token|key|marker)?|(end|after)cursor|cursornext|lastevaluated\\w+"),
    /** An input that takes any cursor, and a member of the same name that gives it. */
    CURSOR(
            "(next|start|page|after|pagination|paging)?(cursor|marker)(mark|id)?|continue|continuation(token|key|marker)?"
                    + "|(next|page|nextpage|pagination|paging|skip|scroll|start|starting|resumption|batch)token"
                    + "|scroll(id|param)|bookmark|page(key|id)|paginationkey"),
    /** An input that takes a cursor, or else the id of the last item. */
    AFTER("(page|start|starting|search)?after(id)?|sinceid|lastid"),
    /** An input that takes the id of the first item, and so walks backwards. */
    BEFORE("(page|end|ending)?before(id)?"),
    /** An input that takes a cursor only from a member that is named after it. */
    LOOSE("next|token|position|start|from|offset|page"),

    MORE("(has|is)?more(results|items|pages|data|records|entries|elements|rows)?(available|remaining|incollection)?"
            + "|hasnext(page)?|nextpage(exists|available)|(is)?truncated"),
    LAST("(is)?last(page)?|endof(stream|list|results)"),
    TOTAL("total(numberof|num)?(count|results?|items?|records?|elements|entries|entry|hits|rows|matches|objects"
            + "|available|number|row|setsize)?(count|available)?|odatacount|numfound|nbhits"
            + "|(items|records|results)total(available)?"),
    /** A total, or else the size of this page. */
    COUNT("(item|record|result|row|hit)?s?count|totalsize|num(results|items|records)|hits|found"),
    TOTAL_PAGES("total(numberof)?pages?(count)?|pages?(count|total)|(num|nb|numberof|max)?pages|lastpage(number)?"),

    OFFSET("(page|result|record|row|item|start)?offset|skip(count)?|start(at|index|position|row|record)|firstresult"),
    /** An offset only where it is a whole number that is no time. */
    START("start|from"),
    PAGE("(current)?page(number|num|no|nr|index)?"),
    SIZE("(page)?(limit|size)|(items|results|records|hits)?perpage|max(results|items|records|pagesize)|top|take|rows"),

    ITEMS("items|data|values?|results?|records|entries|elements|content|hits|list|rows|objects|resources|docs"
            + "|collection|members?|edges|nodes|embedded|response|payload"),
    /** A list that stands beside the items. */
    SIDE("\\w*(errors?|warnings?|failures)(messages|details|list)?|unreachables?\\w*|(failed|unprocessed|missing)\\w+"
            + "|sort(s|by|order|orders|ing|fields)?|order(by|ing)?|links?|facets?\\w*|aggregations|filters?|included?s?"
            + "|schemas|columns|(column)?headers|fields|expand|notices|suggestions|breadcrumbs|related\\w+"),
    /** A list that is the items only where nothing else can be. */
    REMARKS("messages|notes|tags"),
    /** A member by which a 200 says that it is no page. */
    TROUBLE("errors?(code|message|description)?|fault|exception"),
    /** A member that an empty page may have. */
    HARMLESS("kind|etag|object|ok|success|apiversion|requestid|(odata)?context|selflink|self|url|href|prev(ious)?\\w*");

    private final Pattern pattern;

    Word(String pattern) {
        this.pattern = Pattern.compile(pattern);
    }

    /** A name as a word. A prefix such as {@code hydra:} is left out. */
    static String of(String name) {
        return Names.uniform(name.substring(name.lastIndexOf(':') + 1));
    }

    /** The name of a header as a word, without {@code X-} and the maker's name that may follow it. */
    static String ofHeader(String name) {
        String plain = name.toLowerCase(Locale.ROOT).replaceFirst("^x-", "");
        String rest = of(plain.substring(plain.indexOf('-') + 1));
        boolean prefixed = plain.length() < name.length() && !plain.matches(".*(rate|quota|prev).*");
        return prefixed && !isAboutPaging(of(plain)) && isAboutPaging(rest) ? rest : of(plain);
    }

    /** The word of a member inside an envelope, in which {@code page} and {@code number} are one word. */
    static String inside(String envelope, String word) {
        return envelope.equals("page") && word.equals("number") ? "page" : word;
    }

    /** What follows "next"; empty if the word does not begin so. */
    static String afterNext(String word) {
        return word.startsWith("next") ? word.substring("next".length()) : "";
    }

    static boolean isAboutPaging(String word) {
        return POSITION.is(afterNext(word))
                || Stream.of(NEXT_URL, NEXT, ONWARD, CURSOR, MORE, LAST, TOTAL, COUNT, TOTAL_PAGES, OFFSET, PAGE, SIZE)
                        .anyMatch(each -> each.is(word));
    }

    boolean is(String word) {
        return word.length() < 80 && pattern.matcher(word).matches();
    }
}
