using UglyToad.PdfPig.Filters;
using Pig = UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>The rare codings that PdfPig decodes. It is the only place that names that library, which loads only for them.</summary>
internal static class PdfPigFilters
{
    public static Memory<byte> FromText(Memory<byte> data, bool isAscii85) =>
        Decode(isAscii85 ? new Ascii85Filter() : new AsciiHexDecodeFilter(), data, []);

    /// <summary>Rows of bits, with 1 for black.</summary>
    public static byte[] FromFax(byte[] data, int kind, bool isAligned, int columns, int height)
    {
        // It looks this far ahead for the end of a line.
        const int LeastBytes = 20;
        var parameters = Pig.DictionaryToken.With(new Dictionary<string, Pig.IToken>
        {
            ["K"] = new Pig.NumericToken(kind),
            ["Columns"] = new Pig.NumericToken(columns),
            ["Rows"] = new Pig.NumericToken(height),
            ["BlackIs1"] = Pig.BooleanToken.True,
            ["EncodedByteAlign"] = isAligned ? Pig.BooleanToken.True : Pig.BooleanToken.False,
        });
        byte[] padded = [.. data, .. new byte[LeastBytes]];
        Dictionary<string, Pig.IToken> stream = new() { ["Filter"] = Pig.NameToken.CcittfaxDecode, ["DecodeParms"] = parameters };
        return Decode(new CcittFaxDecodeFilter(), padded, stream).ToArray();
    }

    /// <summary>The library has no exception of its own for bad data. Only its code runs here, so this hides no fault of ours.</summary>
    private static Memory<byte> Decode(IFilter filter, Memory<byte> data, Dictionary<string, Pig.IToken> stream)
    {
        try
        {
            return filter.Decode(data, Pig.DictionaryToken.With(stream), DefaultFilterProvider.Instance, 0);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InvalidDataException("a stream's coded data cannot be decoded", error);
        }
    }
}
