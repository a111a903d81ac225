using System.Text;

namespace ImageFilters.Codecs;

/// <summary>An operator of a page's content with its operands, and the bytes that they take.</summary>
internal sealed record ContentOperation(string Operator, IReadOnlyList<IToken> Operands, Range Bytes)
{
    /// <summary>Stands for all of a picture that is written within the content. Its one operand is that picture as a stream.</summary>
    public const string InlinePicture = "BI";

    private const int MostOperands = 64;

    /// <summary>So many bytes of text must follow the word EI for it to be the end of a picture, and not a chance in its data.</summary>
    private const int PlainBytes = 10;

    public double[] Numbers => [.. Operands.OfType<NumberToken>().Select(number => number.Value)];

    public string Name => Operands is [.., NameToken name] ? name.Value : "";

    public bool ShowsText => Operator is "Tj" or "TJ" or "'" or "\"";

    /// <summary>It ends a path, by painting it or not.</summary>
    public bool EndsPath => Operator is "n" or "f" or "F" or "f*" or "S" or "s" or "B" or "B*" or "b" or "b*";

    public bool Fills => EndsPath && Operator[0] is 'f' or 'F' or 'B' or 'b';

    public bool Strokes => EndsPath && Operator[0] is 'S' or 's' or 'B' or 'b';

    public static IEnumerable<ContentOperation> Split(byte[] content)
    {
        var lexer = new PdfLexer(PdfBytes.Of(content));
        List<IToken> operands = [];
        for (int start = (int)lexer.SkipSpace(); lexer.Next() is { } token;)
        {
            if (token is KeywordToken { Value: "ID" })
            {
                operands = [ReadPicture(content, lexer, operands)];
                token = new KeywordToken(InlinePicture);
            }
            else if (token is KeywordToken { Value: InlinePicture })
            {
                continue;
            }

            if (token is KeywordToken keyword)
            {
                yield return new ContentOperation(keyword.Value, operands, start..(int)lexer.Position);
                (operands, start) = ([], (int)lexer.SkipSpace());
            }
            else if (operands.Count < MostOperands)
            {
                operands.Add(token);
            }
        }
    }

    /// <summary>The content with other text, in Latin-1, in place of some of its operations.</summary>
    public static byte[] Splice(byte[] content, IEnumerable<(Range Bytes, string Text)> edits)
    {
        using var edited = new MemoryStream();
        Index done = 0;
        foreach ((Range bytes, string text) in edits.OrderBy(edit => edit.Bytes.Start.Value))
        {
            edited.Write(content.AsSpan(done..bytes.Start));
            edited.Write(Encoding.Latin1.GetBytes($" {text}\n"));
            done = bytes.End;
        }

        edited.Write(content.AsSpan(done..));
        return edited.ToArray();
    }

    private static StreamToken ReadPicture(byte[] content, PdfLexer lexer, List<IToken> operands)
    {
        DictionaryToken entries = Tokens.Dictionary(
            operands.Chunk(2).Select(pair => (FullKey((pair[0] as NameToken)?.Value ?? ""), (IToken?)pair[^1])));
        int start = (int)Math.Min(lexer.Position + 1, content.Length);
        int first = start + (int)Math.Clamp(LeastBytes(new PdfValue(entries)), 0, content.Length - start), end = first;
        while (end < content.Length && !EndsPicture(content.AsSpan(end), end == first ? (byte)' ' : content[end - 1]))
        {
            end++;
        }

        lexer.Position = Math.Min(end + "EI".Length, content.Length);
        return Tokens.Stream(entries, content.AsMemory(start..end));
    }

    private static double LeastBytes(PdfValue picture)
    {
        int channels = picture["ColorSpace"].Name switch { "RGB" or "DeviceRGB" => 3, "CMYK" or "DeviceCMYK" => 4, _ => 1 };
        double rowBytes = Math.Ceiling((picture["Width"].Integer ?? 0) * (double)channels * (picture["BitsPerComponent"].Integer ?? 1) / 8);
        return picture["Length"].Integer ?? (picture["Filter"].IsNull ? rowBytes * (picture["Height"].Integer ?? 0) : 0);
    }

    private static bool EndsPicture(ReadOnlySpan<byte> rest, byte before) =>
        rest.StartsWith("EI"u8) && (PdfLexer.IsSpace(before) || before is (byte)'>' or JpegSegment.End)
        && (rest.Length == 2 || PdfLexer.IsSpace(rest[2]))
        && rest[..Math.Min(rest.Length, PlainBytes)].ToArray().All(code => code is (>= 32 and < 127) or 9 or 10 or 13);

    private static string FullKey(string key) => key switch
    {
        "W" => "Width",
        "H" => "Height",
        "L" => "Length",
        "BPC" => "BitsPerComponent",
        "CS" => "ColorSpace",
        "D" => "Decode",
        "DP" => "DecodeParms",
        "F" => "Filter",
        "IM" => "ImageMask",
        _ => key,
    };
}
