using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>Decompresses a PDF's tables and streams of objects for the parser, whose own filters have no bound, and which believes any count.</summary>
internal sealed class StructureFilters(long fileBytes) : ILookupFilterProvider, IFilter
{
    /// <summary>The limit of the standard's first edition.</summary>
    private const int MostObjects = 8_388_607;

    private long bytesLeft = PdfFilters.Allowance(fileBytes);

    /// <summary>What was refused. The parser hides the cause of a table that it cannot read, and searches the file instead.</summary>
    public InvalidDataException? Refusal { get; private set; }

    public bool IsSupported => true;

    public IReadOnlyList<IFilter> GetFilters(DictionaryToken dictionary, IPdfTokenScanner scanner) => GetFilters(dictionary);

    public IReadOnlyList<IFilter> GetFilters(DictionaryToken dictionary)
    {
        var stream = new PdfValue(dictionary);
        double listed = stream["Index"].Numbers.Where((_, index) => index % 2 == 1).Sum(Math.Abs);
        if (listed > MostObjects || stream["Size"].Number > MostObjects || stream["N"].Number > MostObjects || stream["W"].Numbers.Any(IsNoWidth))
        {
            throw Refusal = new InvalidDataException("its table claims more objects than a file can have");
        }

        return [this];

        static bool IsNoWidth(double bytes) => bytes is < 0 or > 16;
    }

    public IReadOnlyList<IFilter> GetNamedFilters(IReadOnlyList<NameToken> names) => [this];

    public IReadOnlyList<IFilter> GetAllFilters() => [this];

    public Memory<byte> Decode(Memory<byte> input, DictionaryToken streamDictionary, IFilterProvider filterProvider, int filterIndex)
    {
        try
        {
            long most = Math.Min(bytesLeft, PdfFilters.MostStreamBytes);
            byte[] plain = PdfFilters.Decode(input, PdfFilters.Of(new PdfValue(streamDictionary)), most);
            bytesLeft -= plain.Length;
            return plain;
        }
        catch (InvalidDataException error)
        {
            Refusal = error;
            throw;
        }
    }
}
