using System.Globalization;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// Reads the objects and keywords of a PDF, or of a page's content (ISO 32000-1, 7.2 and 7.3), and knows where each lies.
/// </summary>
internal sealed class PdfLexer(PdfBytes bytes, long position = 0)
{
    private readonly StringBuilder text = new();

    /// <summary>The place of the next byte.</summary>
    public long Position { get; set; } = position;

    public static bool IsSpace(int code) => code is ' ' or '\n' or '\r' or '\t' or '\f' or 0;

    public static bool IsRegular(int code) =>
        !IsSpace(code) && code is not (-1 or '(' or ')' or '<' or '>' or '[' or ']' or '{' or '}' or '/' or '%');

    /// <summary>Passes over white space and comments, and gives the place of what follows.</summary>
    public long SkipSpace()
    {
        for (bool isComment = false; bytes[Position] is >= 0 and var code; Position++)
        {
            isComment = code == '%' || (isComment && code is not ('\n' or '\r'));
            if (!isComment && !IsSpace(code))
            {
                break;
            }
        }

        return Position;
    }

    /// <summary>
    /// The next whole object or keyword; null at the end. A reference is known as one only within an array or a dictionary.
    /// </summary>
    public IToken? Next() => Next(depth: 0);

    /// <summary>The next object, which may be a reference.</summary>
    public IToken? NextObject()
    {
        IToken? first = Next();
        long end = Position;
        if (first is NumberToken number && NextInteger() is { } generation && NextIs("R"))
        {
            return Reference(number.Value, generation);
        }

        Position = end;
        return first is KeywordToken ? NullToken.Instance : first;
    }

    /// <summary>Null, and nothing is taken, unless a digit comes next.</summary>
    public long? NextInteger() => bytes[SkipSpace()] is >= '0' and <= '9' ? long.CreateSaturating(ReadNumber().Value) : null;

    /// <summary>Takes a keyword if it comes next.</summary>
    public bool NextIs(string keyword)
    {
        bool isThere = bytes.Has(keyword, SkipSpace());
        Position += isThere ? keyword.Length : 0;
        return isThere;
    }

    private static PdfReference Reference(double number, double generation) =>
        new(int.CreateSaturating(number), int.CreateSaturating(generation));

    private static int HexDigit(int code) => code switch
    {
        >= '0' and <= '9' => code - '0',
        >= 'a' and <= 'f' => code - 'a' + 10,
        >= 'A' and <= 'F' => code - 'A' + 10,
        _ => -1,
    };

    private static DictionaryToken Paired(List<IToken> items)
    {
        Dictionary<string, IToken> entries = [];
        for (int index = 0; index + 1 < items.Count; index++)
        {
            if (items[index] is NameToken key)
            {
                entries[key.Value] = items[++index];
            }
        }

        return new DictionaryToken(entries);
    }

    private IToken? Next(int depth)
    {
        int code = bytes[SkipSpace()];
        if (IsRegular(code))
        {
            return code is (>= '0' and <= '9') or '+' or '-' or '.' ? ReadNumber() : ReadWord();
        }

        bool isDoubled = code is '<' or '>' && bytes[Position + 1] == code;
        Position += code < 0 ? 0 : isDoubled ? 2 : 1;
        return code switch
        {
            -1 => null,
            '/' => ReadName(),
            '(' => ReadString(),
            '[' => new ArrayToken(ReadItems("]", depth + 1)),
            '<' => isDoubled ? Paired(ReadItems(">>", depth + 1)) : ReadHexString(),
            _ => new KeywordToken(new string((char)code, isDoubled ? 2 : 1)),
        };
    }

    /// <summary>As in viewers, a word that means nothing stands for null, and the end of an object closes what is open.</summary>
    private List<IToken> ReadItems(string closer, int depth)
    {
        if (depth > PdfLimits.Nesting)
        {
            throw PdfLimits.Exceeded($"its objects are nested too deeply, over {PdfLimits.Nesting} levels");
        }

        List<IToken> items = [];
        while (items.Count <= PdfLimits.Objects)
        {
            long start = Position;
            switch (Next(depth))
            {
                case KeywordToken keyword when keyword.Value == closer:
                    return items;
                case null or KeywordToken { Value: "endobj" or "stream" or ">>" }:
                    Position = start;
                    return items;
                case KeywordToken { Value: "R" } when items is [.., NumberToken number, NumberToken generation]:
                    items.RemoveAt(items.Count - 1);
                    items[^1] = Reference(number.Value, generation.Value);
                    break;
                case var item:
                    items.Add(item is KeywordToken ? NullToken.Instance : item);
                    break;
            }
        }

        throw PdfLimits.Exceeded($"an array has more than {PdfLimits.Objects} items");
    }

    /// <summary>
    /// One that is malformed, such as "--5", counts as 0, and keeps its digits for a viewer to make of them what it will.
    /// </summary>
    private NumberToken ReadNumber()
    {
        text.Clear();
        while (bytes[Position] is var code && (IsOfNumber(code) || (code is 'e' or 'E' && IsOfNumber(bytes[Position + 1]))))
        {
            text.Append((char)code);
            Position++;
        }

        string digits = text.ToString();
        return new NumberToken(
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : 0, digits);

        static bool IsOfNumber(int code) => code is (>= '0' and <= '9') or '+' or '-' or '.';
    }

    private IToken ReadWord()
    {
        for (text.Clear(); bytes[Position] is var code && IsRegular(code); Position++)
        {
            text.Append((char)code);
        }

        return text.ToString() switch
        {
            "null" => NullToken.Instance,
            "true" => new BooleanToken(true),
            "false" => new BooleanToken(false),
            var word => new KeywordToken(word),
        };
    }

    private NameToken ReadName()
    {
        for (text.Clear(); bytes[Position] is var code && IsRegular(code); Position++)
        {
            if (code == '#' && (HexDigit(bytes[Position + 1]), HexDigit(bytes[Position + 2])) is ( >= 0 and var high, >= 0 and var low))
            {
                (code, Position) = (16 * high + low, Position + 2);
            }

            text.Append((char)code);
        }

        return new NameToken(text.ToString());
    }

    private StringToken ReadHexString()
    {
        for (text.Clear(); Take() is not (-1 or '>') and var code;)
        {
            text.Append((char)code, HexDigit(code) < 0 ? 0 : 1);
        }

        return new StringToken(Encoding.Latin1.GetString(Convert.FromHexString(text.Append('0', text.Length % 2).ToString())));
    }

    /// <summary>
    /// A bare carriage return stays one. The standard makes it a line feed, but writers leave it unescaped in binary strings,
    /// and Poppler and MuPDF keep it.
    /// </summary>
    private StringToken ReadString()
    {
        text.Clear();
        for (int open = 1; Take() is >= 0 and var code && (open += code == '(' ? 1 : code == ')' ? -1 : 0) > 0;)
        {
            if ((code == '\\' ? ReadEscape() : code) is >= 0 and var meant)
            {
                text.Append((char)meant);
            }
        }

        return new StringToken(text.ToString());
    }

    /// <summary>The byte that an escape stands for; -1 for a line that is continued.</summary>
    private int ReadEscape()
    {
        int code = Take();
        if (code is >= '0' and <= '7')
        {
            code -= '0';
            for (int count = 1; count < 3 && bytes[Position] is >= '0' and <= '7'; count++)
            {
                code = 8 * code + Take() - '0';
            }

            return code & byte.MaxValue;
        }

        Position += code == '\r' && bytes[Position] == '\n' ? 1 : 0;
        return code switch { 'n' => '\n', 'r' => '\r', 't' => '\t', 'b' => '\b', 'f' => '\f', '\r' or '\n' => -1, _ => code };
    }

    private int Take() => Position < bytes.Length ? bytes[Position++] : -1;
}
