namespace ImageFilters.Codecs;

/// <summary>The fax codings of a PDF, Groups 3 and 4.</summary>
internal static class PdfFax
{
    private const int StandardColumns = 1728;

    /// <summary>
    /// So many rows may be missing at the end, or one in so many: about a line of print. More is a page that is cut short.
    /// </summary>
    private const int FewRows = 32, FewRowsInOne = 50;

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
            < 0 when !isAligned => WithLibTiff(data, columns, layout.Height, kind),
            > 0 when !startsWithLineEnd => throw new NotSupportedException("two-dimensional Group 3 fax coding without ends of lines"),
            >= 0 when startsWithLineEnd || parameters["EndOfLine"].IsTrue => WithLibTiff(lines, columns, layout.Height, kind),
            _ => PdfPigFilters.FromFax(data, kind, isAligned, columns, layout.Height),
        };
        if (!parameters["BlackIs1"].IsTrue)
        {
            rows = Array.ConvertAll(rows, bits => (byte)~bits);
        }

        return PackedSamples.Unpack(rows, (columns + 7) / 8, layout, 1);
    }

    /// <summary>A fax or a document feeder may stop a few rows short of the height that it has announced. Those rows are white.</summary>
    private static byte[] WithLibTiff(byte[] data, int columns, int height, int kind)
    {
        byte[]? rows = Attempt(height);
        if (rows is null)
        {
            // The most rows that can be read lie from the one count up to the other.
            (int readable, int unreadable) = (height - Math.Min(height / 2, Math.Max(FewRows, height / FewRowsInOne)), height);
            rows = Read(readable);
            while ((readable + unreadable) / 2 is var middle && middle > readable)
            {
                (rows, readable, unreadable) = Attempt(middle) is { } more ? (more, middle, unreadable) : (rows, readable, middle);
            }

            Array.Resize(ref rows, (columns + 7) / 8 * height);
        }

        return rows;

        byte[] Read(int count) => LibTiff.FromFax(data, columns, count, isGroup4: kind < 0, isTwoDimensional: kind != 0);

        byte[]? Attempt(int count)
        {
            try
            {
                return Read(count);
            }
            catch (InvalidDataException)
            {
                return null;
            }
        }
    }
}
