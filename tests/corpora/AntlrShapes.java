import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

import org.antlr.v4.Tool;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

/**
 * Prints the shape of ANTLR's tree for each file, or an empty line if it has none.
 * Usage: AntlrShapes GRAMMAR START ENCODING FILE...
 */
public final class AntlrShapes extends BaseErrorListener {
    private AntlrShapes() {
    }

    @Override
    public void syntaxError(Recognizer<?, ?> recognizer, Object symbol, int line, int column,
                            String message, RecognitionException cause) {
        throw new ParseCancellationException(message);
    }

    private static void write(ParseTree tree, String[] names, StringBuilder shape) {
        if (!(tree instanceof ParserRuleContext)) {
            shape.append('.');
            return;
        }
        shape.append('(').append(names[((ParserRuleContext) tree).getRuleIndex()]);
        for (int i = 0; i < tree.getChildCount(); i++) {
            write(tree.getChild(i), names, shape);
        }
        shape.append(')');
    }

    private static String shapeOf(Grammar lexical, Grammar grammar, String start, String text) {
        Lexer lexer = lexical.createLexerInterpreter(CharStreams.fromString(text));
        ParserInterpreter parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
        for (Recognizer<?, ?> recognizer : List.of(lexer, parser)) {
            recognizer.removeErrorListeners();
            recognizer.addErrorListener(new AntlrShapes());
        }
        StringBuilder shape = new StringBuilder();
        try {
            write(parser.parse(grammar.getRule(start).index), grammar.getRuleNames(), shape);
        } catch (ParseCancellationException refusal) {
            return "";
        }
        return shape.toString();
    }

    public static void main(String[] arguments) throws IOException {
        Path path = Path.of(arguments[0]);
        Tool tool = new Tool(new String[] {"-lib", path.getParent().toString()});
        String vocabulary = tool.parseGrammar(arguments[0]).getOptionString("tokenVocab");
        Grammar lexical = null;
        Grammar grammar;
        if (vocabulary == null) {
            grammar = tool.loadGrammar(arguments[0]);
        } else {
            lexical = tool.loadGrammar(path.resolveSibling(vocabulary + ".g4").toString());
            String text = Files.readString(path).replaceFirst("tokenVocab\\s*=[^;]*;", "");
            try {
                grammar = new Grammar(text, (LexerGrammar) lexical);
            } catch (org.antlr.runtime.RecognitionException refusal) {
                throw new IOException(refusal);
            }
        }
        lexical = lexical == null ? grammar : lexical;
        // Debian's ANTLR is older than that option, so the text's case is changed for it.
        boolean isCaseless = "true".equals(lexical.getOptionString("caseInsensitive"));
        for (String name : List.of(arguments).subList(3, arguments.length)) {
            byte[] bytes = Files.readAllBytes(Path.of(name));
            String text = new String(bytes, Charset.forName(arguments[2]));
            String shape = "";
            for (String variant : isCaseless
                    ? List.of(text.toUpperCase(Locale.ROOT), text.toLowerCase(Locale.ROOT))
                    : List.of(text)) {
                shape = shape.isEmpty() ? shapeOf(lexical, grammar, arguments[1], variant) : shape;
            }
            System.out.println(shape);
        }
    }
}
