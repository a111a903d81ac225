using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>An operator of a page's content with its operands, and the bytes that they take.</summary>
internal sealed record ContentOperation(string Operator, IReadOnlyList<IToken> Operands, Range Bytes)
{
    /// <summary>Stands for all of a picture that is written within the content. Its one operand is that picture as a stream.</summary>
    public const string InlinePicture = "BI";

    private const int MostOperands = 64;

    public double[] Numbers => [.. Operands.OfType<NumericToken>().Select(number => number.Data)];

    public string Name => Operands is [.., NameToken name] ? name.Data : "";

    public static IEnumerable<ContentOperation> Split(byte[] content)
    {
        // The scanner drops a token that ends with the last byte.
        CoreTokenScanner scanner = PdfPigParser.Tokenize(new MemoryInputBytes((byte[])[.. content, (byte)'\n', (byte)'\n']));
        List<IToken> operands = [];
        int? start = null;
        while (Advance(scanner))
        {
            int at = (int)scanner.CurrentTokenStart;
            start ??= at;
            switch (scanner.CurrentToken)
            {
                case OperatorToken { Data: not InlinePicture and var name }:
                    yield return new ContentOperation(name, operands, start.Value..(at + name.Length));
                    (operands, start) = ([], null);
                    break;
                case InlineImageDataToken picture:
                    int end = (int)Math.Min(scanner.CurrentPosition, content.Length);
                    yield return new ContentOperation(InlinePicture, [AsStream(operands, picture.Data)], start.Value..end);
                    (operands, start) = ([], null);
                    break;
                case not (CommentToken or OperatorToken) when operands.Count < MostOperands:
                    operands.Add(scanner.CurrentToken);
                    break;
            }
        }
    }

    private static bool Advance(CoreTokenScanner scanner)
    {
        try
        {
            return scanner.MoveNext();
        }
        catch (PdfDocumentStackDepthException error)
        {
            throw new InvalidDataException("a page's content is nested too deeply", error);
        }
    }

    private static StreamToken AsStream(List<IToken> operands, Memory<byte> data)
    {
        IEnumerable<(string, IToken?)> entries = operands.Chunk(2).Select(pair => (FullKey((pair[0] as NameToken)?.Data ?? ""), (IToken?)pair[^1]));
        return new StreamToken(Tokens.Dictionary([.. entries]), data);
    }

    private static string FullKey(string key) => key switch
    {
        "W" => "Width",
        "H" => "Height",
        "BPC" => "BitsPerComponent",
        "CS" => "ColorSpace",
        "D" => "Decode",
        "DP" => "DecodeParms",
        "F" => "Filter",
        "IM" => "ImageMask",
        _ => key,
    };
}
