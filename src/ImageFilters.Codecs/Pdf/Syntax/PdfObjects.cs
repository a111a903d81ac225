using System.Text;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>A PDF's numbered objects, parsed as they are asked for, from any thread. It keeps no stream's data.</summary>
internal sealed class PdfObjects
{
    /// <summary>Viewers look this far for the header, and for the closing mark.</summary>
    private const int SearchedBytes = 1024;

    private const string Header = "%PDF-";

    private const int MostIndirections = 16;

    private readonly PdfBytes bytes;
    private readonly PdfPigParser parser;
    private readonly bool hasEnd;

    public PdfObjects(PdfBytes bytes)
    {
        this.bytes = bytes;
        string start = TextAt(0);
        int headerAt = Math.Max(0, start.IndexOf(Header, StringComparison.Ordinal));
        string stated = string.Concat(start.Skip(headerAt + Header.Length).Take(3));
        Version = stated is ['1' or '2', '.', >= '0' and <= '9'] ? stated : "1.4";
        hasEnd = TextAt(Length - SearchedBytes).Contains("%%EOF", StringComparison.Ordinal);
        var filters = new StructureFilters(Length);
        parser = Parsing(() => PdfPigParser.Open(bytes, headerAt, filters));
        Trailer = new PdfValue(parser.Trailer ?? throw filters.Refusal ?? Missing("the table of its objects"), this);
        if (!Trailer["Encrypt"].IsNull)
        {
            const string Advice = "Save a copy without its password or restrictions first.";
            throw new ImageException(ImageFault.UnsupportedFeature, $"The PDF is encrypted, which is not supported. {Advice}");
        }

        Catalog = Trailer["Root"] is { Dictionary: not null } root ? root : throw filters.Refusal ?? Missing("its catalog");
    }

    public long Length => bytes.Length;

    /// <summary>Such as "1.7".</summary>
    public string Version { get; }

    public PdfValue Trailer { get; }

    public PdfValue Catalog { get; }

    /// <summary>The error for something that a page cannot do without.</summary>
    public Exception Missing(string what) =>
        hasEnd ? new InvalidDataException($"{what} is missing") : new EndOfStreamException($"{what} is missing");

    /// <summary>What a reference stands for. One that leads nowhere stands for null.</summary>
    public IToken Resolve(IndirectReference reference)
    {
        for (int count = 0; count < MostIndirections; count++)
        {
            IToken token = Get(reference);
            if (token is not IndirectReferenceToken next)
            {
                return token;
            }

            reference = next.Data;
        }

        throw new InvalidDataException("its objects refer to each other in a cycle");
    }

    public void CopyTo(Stream target, CancellationToken cancellation)
    {
        byte[] piece = new byte[1 << 16];
        lock (bytes)
        {
            bytes.Seek(0);
            for (int read; (read = bytes.Read(piece)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                target.Write(piece, 0, read);
            }
        }
    }

    private IToken Get(IndirectReference reference)
    {
        lock (bytes)
        {
            return (parser.Places.ContainsKey(reference) ? Parsing(() => parser.Scanner.Get(reference)?.Data) : null) ?? NullToken.Instance;
        }
    }

    /// <summary>The library's messages quote whole objects.</summary>
    private T Parsing<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (PdfDocumentStackDepthException error)
        {
            throw new InvalidDataException("its objects are nested too deeply", error);
        }
        catch (Exception error) when (error is PdfDocumentFormatException or InvalidCastException or ArgumentException or NullReferenceException)
        {
            throw hasEnd
                ? new InvalidDataException("its objects cannot be parsed", error)
                : new EndOfStreamException("its end is missing", error);
        }
    }

    private string TextAt(long at)
    {
        Span<byte> text = stackalloc byte[SearchedBytes];
        bytes.Seek(at);
        return Encoding.Latin1.GetString(text[..bytes.Read(text)]);
    }
}
