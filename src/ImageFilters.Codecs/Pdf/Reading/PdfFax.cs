using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>The fax codings of a PDF, Groups 3 and 4.</summary>
internal static class PdfFax
{
    private const int StandardColumns = 1728;

    /// <summary>A byte for each pixel, 0 or 1.</summary>
    public static byte[] Decode(byte[] data, PdfValue parameters, PixelLayout layout)
    {
        // The rows may be padded to whole bytes or words, and each takes at least a bit.
        int columns = parameters["Columns"].Integer ?? StandardColumns;
        if (columns < layout.Width || columns > layout.Width + 64L || layout.Height > 8L * data.Length)
        {
            throw new InvalidDataException("a picture's fax data does not have the size that it claims");
        }

        int kind = parameters["K"].Integer ?? 0;
        bool isAligned = parameters["EncodedByteAlign"].IsTrue;

        // The code for the end of a line is eleven zeros and a one. A TIFF has it before the first line too.
        bool startsWithLineEnd = data is [0, < 0x20, ..];
        byte[] lines = startsWithLineEnd || kind != 0 ? data : [0, 1, .. data];

        // LibTiff reports damage, where PdfPig carries on. But only PdfPig reads the forms that a TIFF cannot have.
        byte[] rows = kind switch
        {
            < 0 when !isAligned => LibTiff.FromFax(data, columns, layout.Height, isGroup4: true, isTwoDimensional: true),
            > 0 when !startsWithLineEnd => throw new NotSupportedException("two-dimensional Group 3 fax coding without ends of lines"),
            >= 0 when startsWithLineEnd || parameters["EndOfLine"].IsTrue =>
                LibTiff.FromFax(lines, columns, layout.Height, isGroup4: false, isTwoDimensional: kind > 0),
            _ => WithPdfPig(data, kind, isAligned, columns, layout.Height),
        };
        if (!parameters["BlackIs1"].IsTrue)
        {
            rows = Array.ConvertAll(rows, bits => (byte)~bits);
        }

        return PackedSamples.Unpack(rows, (columns + 7) / 8, layout, 1);
    }

    private static byte[] WithPdfPig(byte[] data, int kind, bool isAligned, int columns, int height)
    {
        // It looks this far ahead for the end of a line.
        const int LeastBytes = 20;
        DictionaryToken parameters = Tokens.Dictionary(
            ("K", Tokens.Number(kind)),
            ("Columns", Tokens.Number(columns)),
            ("Rows", Tokens.Number(height)),
            ("BlackIs1", BooleanToken.True),
            ("EncodedByteAlign", isAligned ? BooleanToken.True : BooleanToken.False));
        DictionaryToken stream = Tokens.Dictionary(("Filter", Tokens.Name(PdfFilter.Fax)), ("DecodeParms", parameters));
        byte[] padded = [.. data, .. new byte[LeastBytes]];
        return new CcittFaxDecodeFilter().Decode(padded, stream, DefaultFilterProvider.Instance, 0).ToArray();
    }
}
