namespace ImageFilters.Codecs;

/// <summary>A numbered object as the file has it.</summary>
/// <param name="Reference">Its number.</param>
/// <param name="Token">For a stream, its dictionary.</param>
/// <param name="IsStream">Data follows it.</param>
/// <param name="End">The place after it, where a stream's data starts.</param>
internal sealed record IndirectObject(PdfReference Reference, IToken Token, bool IsStream, long End)
{
    /// <summary>Null if no object starts there.</summary>
    public static IndirectObject? At(PdfBytes bytes, long at)
    {
        var lexer = new PdfLexer(bytes, at);
        if (lexer.NextInteger() is not { } number || lexer.NextInteger() is not { } generation || !lexer.NextIs("obj"))
        {
            return null;
        }

        var reference = new PdfReference(int.CreateSaturating(number), int.CreateSaturating(generation));
        IToken? token = lexer.NextObject();
        if (token is null || lexer.SkipSpace() >= bytes.Length)
        {
            return null;
        }

        if (token is not DictionaryToken || !lexer.NextIs("stream"))
        {
            return new IndirectObject(reference, token, IsStream: false, lexer.Position);
        }

        long end = lexer.Position;
        while (bytes[end] == ' ')
        {
            end++;
        }

        end = bytes.Has("\r\n", end) ? end + 2 : bytes[end] is '\r' or '\n' ? end + 1 : lexer.Position;
        return new IndirectObject(reference, token, IsStream: true, end);
    }

    /// <summary>
    /// The length of a stream's data: the stated one if the stream ends there, and else up to its closing word, if it has one.
    /// </summary>
    public int? Measure(PdfBytes bytes, int? stated)
    {
        if (stated >= 0 && new PdfLexer(bytes, End + stated.Value) is var after && (after.NextIs("endstream") || after.NextIs("endobj")))
        {
            return stated;
        }

        if (bytes.Find("endstream", End, bytes.Length) is not { } end)
        {
            return null;
        }

        end -= bytes.Has("\r\n", end - 2) ? 2 : bytes[end - 1] is '\r' or '\n' ? 1 : 0;
        return end - End <= Array.MaxLength ? (int)Math.Max(0, end - End) : throw PdfLimits.Exceeded("a stream is longer than 2 GB");
    }
}
