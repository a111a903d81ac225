using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Refers to an object of the file that is being written, where a <see cref="PdfReference"/> refers to one of a source.</summary>
internal sealed record OutputReference(int Number) : IToken;

/// <summary>Writes a PDF's objects as they come, and keeps only their places. The same objects give the same bytes.</summary>
internal sealed class PdfOutput
{
    private const int VersionAt = 5;

    private readonly Stream file;
    private readonly List<long> places = [];
    private readonly XxHash128 hash = new();

    public PdfOutput(Stream file)
    {
        this.file = file;
        (PageTree, Catalog) = (Reserve(), Reserve());

        // The comment's high bytes tell programs that move the file that it is binary.
        Write("%PDF-1.7\n%\u00E2\u00E3\u00CF\u00D3\n");
    }

    public OutputReference PageTree { get; }

    public OutputReference Catalog { get; }

    public long Length { get; private set; }

    /// <summary>Encrypts the file as a source was. It is set before any object is written.</summary>
    public PdfSecurity? Security { get; set; }

    public OutputReference Reserve()
    {
        places.Add(0);
        return places.Count < PdfLimits.Objects
            ? new OutputReference(places.Count)
            : throw PdfLimits.Exceeded($"it has over {PdfLimits.Objects} objects");
    }

    public OutputReference Add(IToken value) => Put(Reserve(), value);

    public OutputReference Add(DictionaryToken entries, ReadOnlyMemory<byte> data) =>
        Security is null ? Put(Reserve(), entries, data.Span) : Add(Tokens.Stream(entries, data));

    public OutputReference Put(OutputReference reference, IToken value)
    {
        value = Security?.Encrypt(value, new PdfReference(reference.Number, 0)) ?? value;
        return value is StreamToken stream ? Put(reference, stream.Dictionary, stream.Read()) : Begin(reference, value, "\nendobj\n");
    }

    /// <param name="information">Its title and the like.</param>
    /// <param name="version">Three characters.</param>
    /// <param name="identity">What tells the document from all others through its revisions, if it has been given that before.</param>
    public void Finish(IToken? information, string version, IToken? identity)
    {
        var revision = new StringToken(Encoding.Latin1.GetString(hash.GetCurrentHash()));
        OutputReference? encryption = Security is null ? null : Begin(Reserve(), Security.Settings, "\nendobj\n");
        DictionaryToken trailer = Tokens.Dictionary(
            ("Size", Tokens.Number(places.Count + 1)),
            ("Root", Catalog),
            ("Info", information),
            ("Encrypt", encryption),
            ("ID", Tokens.Array(Security?.Identity ?? identity ?? revision, revision)));
        var table = new StringBuilder().Append(CultureInfo.InvariantCulture, $"xref\n0 {places.Count + 1}\n0000000000 65535 f \n");
        places.ForEach(place => table.Append(CultureInfo.InvariantCulture, $"{place:D10} 00000 n \n"));
        Write(table.Append(CultureInfo.InvariantCulture, $"trailer\n{PdfText.Of(trailer)}\nstartxref\n{Length}\n%%EOF\n").ToString());
        file.Position = VersionAt;
        file.Write(Encoding.Latin1.GetBytes(version));
        file.Position = Length;
    }

    private OutputReference Put(OutputReference reference, DictionaryToken entries, ReadOnlySpan<byte> data)
    {
        Begin(reference, entries.Changed(("Length", Tokens.Number(data.Length))), "\nstream\n");
        Write(data);
        Write("\nendstream\nendobj\n");
        return reference;
    }

    private OutputReference Begin(OutputReference reference, IToken value, string after)
    {
        places[reference.Number - 1] = Length;
        Write(FormattableString.Invariant($"{reference.Number} 0 obj\n{PdfText.Of(value)}{after}"));
        return reference;
    }

    private void Write(string text) => Write(Encoding.Latin1.GetBytes(text));

    private void Write(ReadOnlySpan<byte> bytes)
    {
        file.Write(bytes);
        hash.Append(bytes);
        Length += bytes.Length;
    }
}
