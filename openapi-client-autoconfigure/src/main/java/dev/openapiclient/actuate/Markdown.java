package dev.openapiclient.actuate;

import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlRenderer;
import org.commonmark.renderer.html.HtmlWriter;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.springframework.web.util.HtmlUtils;
import tools.jackson.databind.JsonNode;

/**
 * Renders a document's description as HTML. Of the HTML that the text has itself, plain formatting tags stay, without
 * their attributes but a web link's address. Any other tag is shown as text, as a placeholder such as {@code <token>} must be.
 */
final class Markdown {
    private static final int LONGEST = 50_000;
    private static final List<Extension> EXTENSIONS = List.of(TablesExtension.create());
    private static final Parser PARSER = Parser.builder().extensions(EXTENSIONS).build();
    private static final HtmlRenderer RENDERER = HtmlRenderer.builder()
            .extensions(EXTENSIONS)
            .sanitizeUrls(true)
            .nodeRendererFactory(context -> new OwnHtml(context.getWriter()))
            .build();
    private static final Pattern BRACKET = Pattern.compile(
            "(?i)<(/?)(a|b|i|p|br|em|strong|code|pre|ul|ol|li|dl|dt|dd|table|thead|tbody|tr|th|td|h[1-6]|div|span|blockquote|sub|sup|hr|details|summary)(?=[\\s/>])([^<>]*+)>|[<>]");
    private static final Pattern ADDRESS = Pattern.compile("(?i)\\shref=[\"'](https?://[^\"'\\s]*)");

    private Markdown() {}

    /** Null if there is no text. */
    static @Nullable String html(JsonNode description) {
        String text = Json.text(description, "");
        try {
            return text.isBlank() ? null : RENDERER.render(PARSER.parse(StringUtils.truncate(text, LONGEST)));
        } catch (StackOverflowError nestedWithoutEnd) {
            return HtmlUtils.htmlEscape(text);
        }
    }

    private static String harmless(MatchResult found) {
        if (found.group(2) == null) {
            return HtmlUtils.htmlEscape(found.group());
        }
        Matcher address = ADDRESS.matcher(found.group(3));
        boolean link = found.group(2).equalsIgnoreCase("a") && address.find();
        return Matcher.quoteReplacement(
                "<" + found.group(1) + found.group(2) + (link ? " href=\"" + address.group(1) + "\">" : ">"));
    }

    private record OwnHtml(HtmlWriter out) implements NodeRenderer {
        @Override
        public Set<Class<? extends Node>> getNodeTypes() {
            return Set.of(HtmlBlock.class, HtmlInline.class);
        }

        @Override
        public void render(Node node) {
            out.raw(BRACKET.matcher(
                            node instanceof HtmlBlock block ? block.getLiteral() : ((HtmlInline) node).getLiteral())
                    .replaceAll(Markdown::harmless));
        }
    }
}
