using System.Globalization;
using System.IO.Hashing;
using System.Text;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>Refers to an object of the file that is being written, where an <see cref="IndirectReferenceToken"/> refers to one of a source.</summary>
internal sealed record OutputReference(int Number) : IToken
{
    public bool Equals(IToken? other) => Equals(other as OutputReference);
}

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

        // The comment's high bytes tell programs that move the file that it is binary.
        Write("%PDF-1.7\n%\u00E2\u00E3\u00CF\u00D3\n");
    }

    public long Length { get; private set; }

    public OutputReference Reserve()
    {
        places.Add(0);
        return new OutputReference(places.Count);
    }

    public OutputReference Add(IToken value) => Put(Reserve(), value);

    public OutputReference Add(DictionaryToken entries, ReadOnlySpan<byte> data) => Put(Reserve(), entries, data);

    public OutputReference Put(OutputReference reference, IToken value)
    {
        Begin(reference, value, "\nendobj\n");
        return reference;
    }

    public OutputReference Put(OutputReference reference, DictionaryToken entries, ReadOnlySpan<byte> data)
    {
        Begin(reference, entries.Changed(("Length", Tokens.Number(data.Length))), "\nstream\n");
        Write(data);
        Write("\nendstream\nendobj\n");
        return reference;
    }

    /// <param name="catalog">The document's root.</param>
    /// <param name="information">Its title and the like.</param>
    /// <param name="version">Three characters.</param>
    /// <param name="identity">What tells the document from all others through its revisions, if it has been given that before.</param>
    public void Finish(OutputReference catalog, IToken? information, string version, IToken? identity)
    {
        var revision = new HexToken(Convert.ToHexString(hash.GetCurrentHash()));
        DictionaryToken trailer = Tokens.Dictionary(
            ("Size", Tokens.Number(places.Count + 1)), ("Root", catalog), ("Info", information), ("ID", Tokens.Array(identity ?? revision, revision)));
        var table = new StringBuilder().Append(CultureInfo.InvariantCulture, $"xref\n0 {places.Count + 1}\n0000000000 65535 f \n");
        places.ForEach(place => table.Append(CultureInfo.InvariantCulture, $"{place:D10} 00000 n \n"));
        Write(table.Append(CultureInfo.InvariantCulture, $"trailer\n{PdfText.Of(trailer)}\nstartxref\n{Length}\n%%EOF\n").ToString());
        file.Position = VersionAt;
        file.Write(Encoding.Latin1.GetBytes(version));
        file.Position = Length;
    }

    private void Begin(OutputReference reference, IToken value, string after)
    {
        places[reference.Number - 1] = Length;
        Write(FormattableString.Invariant($"{reference.Number} 0 obj\n{PdfText.Of(value)}{after}"));
    }

    private void Write(string text) => Write(Encoding.Latin1.GetBytes(text));

    private void Write(ReadOnlySpan<byte> bytes)
    {
        file.Write(bytes);
        hash.Append(bytes);
        Length += bytes.Length;
    }
}
