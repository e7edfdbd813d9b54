package lab.sorcerer.course.folder;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lab.sorcerer.proto.v1.TextNode;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TableBody;
import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.ext.gfm.tables.TableHead;
import org.commonmark.ext.gfm.tables.TableRow;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.BulletList;
import org.commonmark.node.Code;
import org.commonmark.node.Emphasis;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.LinkReferenceDefinition;
import org.commonmark.node.ListBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.OrderedList;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.node.Text;
import org.commonmark.node.ThematicBreak;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** A Markdown file of a course, taken block by block. */
final class MarkdownFile {
    private static final int DEEPEST = 12;
    private static final int TITLE_LENGTH = 80;

    /** Without HTML blocks, what looks like HTML is a paragraph like any other. */
    private static final Parser PARSER = Parser.builder()
            .extensions(List.of(TablesExtension.create()))
            .enabledBlockTypes(Set.of(
                    Heading.class,
                    ThematicBreak.class,
                    FencedCodeBlock.class,
                    IndentedCodeBlock.class,
                    BlockQuote.class,
                    ListBlock.class))
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .build();

    private static final Map<Class<? extends Node>, String> TAGS = Map.ofEntries(
            Map.entry(Paragraph.class, "p"),
            Map.entry(BulletList.class, "ul"),
            Map.entry(ListItem.class, "li"),
            Map.entry(BlockQuote.class, "blockquote"),
            Map.entry(Emphasis.class, "em"),
            Map.entry(StrongEmphasis.class, "strong"),
            Map.entry(HardLineBreak.class, "br"),
            Map.entry(ThematicBreak.class, "hr"),
            Map.entry(TableBlock.class, "table"),
            Map.entry(TableHead.class, "thead"),
            Map.entry(TableBody.class, "tbody"),
            Map.entry(TableRow.class, "tr"));

    private final String path;
    private final Deque<Node> blocks = new ArrayDeque<>();

    MarkdownFile(String path, String text) {
        this.path = path;
        try {
            children(PARSER.parse(text))
                    .filter(block -> !(block instanceof LinkReferenceDefinition))
                    .forEach(blocks::add);
        } catch (StackOverflowError e) {
            throw tooDeep(place());
        }
    }

    private static Stream<Node> children(Node parent) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext);
    }

    boolean hasMore() {
        return !blocks.isEmpty();
    }

    /** Of the next block. */
    Place place() {
        Node next = blocks.peek();
        boolean known = next != null && !next.getSourceSpans().isEmpty();
        return new Place(path, known ? next.getSourceSpans().get(0).getLineIndex() + 1 : 1);
    }

    /** Takes the heading that the file starts with. */
    String takeTitle() {
        Place place = place();
        return takeHeading(1).orElseThrow(() -> place.wrong("start with a title, such as: # Loops"));
    }

    Optional<String> takeHeading(int level) {
        if (!(blocks.peek() instanceof Heading heading) || heading.getLevel() != level) {
            return Optional.empty();
        }
        Place place = place();
        return Optional.of(title(plain(takeText()), place));
    }

    static String title(String text, Place place) {
        place.require(
                !text.isBlank() && text.length() <= TITLE_LENGTH && text.chars().noneMatch(Character::isISOControl),
                "a title is one line of 1 to " + TITLE_LENGTH + " characters");
        return text.strip();
    }

    private static String plain(TextNode node) {
        return node.getText()
                + node.getChildrenList().stream().map(MarkdownFile::plain).collect(Collectors.joining());
    }

    /** Takes a paragraph that is only a link to a Markdown file of this folder, and gives that file's name. */
    Optional<String> takeLink() {
        if (blocks.peek() instanceof Paragraph paragraph
                && paragraph.getFirstChild() instanceof Link link
                && link.getNext() == null
                && link.getDestination().matches("[^:]*\\.md")) {
            blocks.remove();
            return Optional.of(link.getDestination().replaceFirst("^\\./", ""));
        }
        return Optional.empty();
    }

    /** A fenced block: the words after its opening fence, and its text. */
    record Fence(Place place, List<String> words, String text) {}

    Optional<Fence> takeFence(String language) {
        if (blocks.peek() instanceof FencedCodeBlock block && languageOf(block).equals(language)) {
            Place place = place();
            blocks.remove();
            return Optional.of(new Fence(
                    place, Stream.of(block.getInfo().split("\\s+")).skip(1).toList(), block.getLiteral()));
        }
        return Optional.empty();
    }

    /** As {@link #takeFence}, from wherever in the rest of the file the only such block is. */
    Optional<Fence> takeOnlyFence(String language) {
        List<Node> found = blocks.stream()
                .filter(node -> node instanceof FencedCodeBlock block
                        && languageOf(block).equals(language))
                .toList();
        for (Node node : found) {
            blocks.remove(node);
            blocks.addFirst(node);
            place().require(node.equals(found.get(0)), "this file may have only one " + language + " block");
        }
        return takeFence(language);
    }

    private static String languageOf(FencedCodeBlock block) {
        return block.getInfo().replaceFirst("\\s.*", "").toLowerCase(Locale.ROOT);
    }

    /** Takes a quote, and gives what is in it; nothing, if something else comes next. */
    List<TextNode> takeQuote() {
        return blocks.peek() instanceof BlockQuote ? takeText().getChildrenList() : List.of();
    }

    /** Takes any block, as words to show. */
    TextNode takeText() {
        Place place = place();
        return convert(blocks.remove(), place, 0);
    }

    private TextNode convert(Node node, Place place, int depth) {
        if (depth > DEEPEST) {
            throw tooDeep(place);
        }
        TextNode.Builder made = TextNode.newBuilder().setTag(TAGS.getOrDefault(node.getClass(), ""));
        if (node instanceof Text text) {
            made.setText(text.getLiteral());
        } else if (node instanceof HtmlInline html) {
            made.setText(html.getLiteral());
        } else if (node instanceof SoftLineBreak) {
            made.setText(" ");
        } else if (node instanceof Code code) {
            made.setTag("code").setText(code.getLiteral());
        } else if (node instanceof IndentedCodeBlock block) {
            made.setTag("pre").setText(block.getLiteral().stripTrailing());
        } else if (node instanceof FencedCodeBlock block) {
            place.require(
                    !List.of("basic", "input", "keys", "output").contains(languageOf(block)),
                    "a basic block cannot be in a list or a quote, and its input, keys and output come straight after it");
            made.setTag("pre").setText(block.getLiteral().stripTrailing());
        } else if (node instanceof Heading heading) {
            made.setTag(heading.getLevel() <= 3 ? "h3" : "h4");
        } else if (node instanceof OrderedList list) {
            made.setTag("ol").setStart(requireNonNullElse(list.getMarkerStartNumber(), 1));
        } else if (node instanceof TableCell cell) {
            made.setTag(cell.isHeader() ? "th" : "td");
        } else if (node instanceof Link link && link.getDestination().startsWith("https://")) {
            made.setTag("a").setHref(link.getDestination());
        }
        children(node).forEach(child -> made.addChildren(convert(child, place, depth + 1)));
        return made.build();
    }

    private static CourseException tooDeep(Place place) {
        return place.wrong("lists, quotes and emphasis may be nested at most " + DEEPEST + " deep");
    }
}
