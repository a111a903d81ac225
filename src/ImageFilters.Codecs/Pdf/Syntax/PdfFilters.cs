using System.IO.Compression;
using System.Runtime.InteropServices;

namespace ImageFilters.Codecs;

/// <summary>One step of a stream's coding, by its full name.</summary>
internal sealed record PdfFilter(string Name, PdfValue Parameters)
{
    public const string Jpeg = "DCTDecode", Jpeg2000 = "JPXDecode", Fax = "CCITTFaxDecode", Jbig2 = "JBIG2Decode", Flate = "FlateDecode";

    public const string Lzw = "LZWDecode", Runs = "RunLengthDecode", Ascii85 = "ASCII85Decode", Hex = "ASCIIHexDecode", Crypt = "Crypt";

    public bool IsKnown => IsForPictures || Name is Flate or Lzw or Runs or Ascii85 or Hex or Crypt;

    public bool IsForPictures => Name is Jpeg or Jpeg2000 or Fax or Jbig2;
}

/// <summary>Undoes the codings that any stream may have, and stops as soon as the result is longer than it may be.</summary>
internal static class PdfFilters
{
    private const int MostFilters = 4;

    public static List<PdfFilter> Of(PdfValue stream)
    {
        PdfValue parameters = stream["DecodeParms"];
        List<PdfFilter> filters = [.. stream["Filter"].OneOrMore.Take(MostFilters + 1).Select(Filter)];
        return filters.Count <= MostFilters ? filters : throw PdfLimits.Exceeded($"a stream has more than {MostFilters} codings");

        PdfFilter Filter(PdfValue name, int index) => new(FullName(name.Name), parameters.IsArray ? parameters[index] : parameters);
    }

    /// <param name="data">As it is stored.</param>
    /// <param name="filters">In the order in which they are undone.</param>
    /// <param name="mostBytes">For a longer result it gives null.</param>
    /// <param name="expectedBytes">Saves growing the result, where its length is known.</param>
    public static byte[]? Decode(Memory<byte> data, IEnumerable<PdfFilter> filters, long mostBytes, long expectedBytes = 0)
    {
        foreach (PdfFilter filter in filters)
        {
            // Deflate shrinks data 1,032 times at best, so a short stream gets no room for a size that it only claims.
            var plain = new BoundedBuffer(Math.Min(Math.Max(expectedBytes, 4L * data.Length), 1032L * data.Length), mostBytes);
            Undo(filter, data, plain);
            if (plain.HasOverflowed)
            {
                return null;
            }

            data = PdfPredictor.Undo(plain.Written, filter.Parameters);
        }

        return MemoryMarshal.TryGetArray<byte>(data, out var part) && part.Array?.Length == part.Count ? part.Array : data.ToArray();
    }

    private static string FullName(string? name) => name switch
    {
        "Fl" => PdfFilter.Flate,
        "LZW" => PdfFilter.Lzw,
        "RL" => PdfFilter.Runs,
        "A85" => PdfFilter.Ascii85,
        "AHx" => PdfFilter.Hex,
        "CCF" => PdfFilter.Fax,
        "DCT" => PdfFilter.Jpeg,
        _ => name ?? throw new InvalidDataException("a stream does not name its coding"),
    };

    private static void Undo(PdfFilter filter, Memory<byte> data, BoundedBuffer plain)
    {
        switch (filter.Name)
        {
            case PdfFilter.Flate:
                Inflate(data, plain);
                break;
            case PdfFilter.Lzw:
                Lzw.Expand(data.Span, widensEarly: filter.Parameters["EarlyChange"].Integer != 0, plain);
                break;
            case PdfFilter.Runs:
                ExpandRuns(data.Span, plain);
                break;
            case PdfFilter.Ascii85 or PdfFilter.Hex:
                plain.Write(PdfPigFilters.FromText(data, filter.Name == PdfFilter.Ascii85).Span);
                break;
            case PdfFilter.Crypt:
                plain.Write(data.Span);
                break;
            default:
                throw new NotSupportedException($"the coding {filter.Name}");
        }
    }

    private static void Inflate(Memory<byte> data, BoundedBuffer plain)
    {
        ArraySegment<byte> stored = MemoryMarshal.TryGetArray<byte>(data, out var part) ? part : data.ToArray();
        using var inflated = new ZLibStream(new MemoryStream(stored.Array ?? [], stored.Offset, stored.Count), CompressionMode.Decompress);
        byte[] piece = new byte[Math.Min(1 << 16, 256 + 8L * data.Length)];
        for (int read; !plain.HasOverflowed && (read = Read()) > 0;)
        {
            plain.Write(piece.AsSpan(0, read));
        }

        int Read()
        {
            try
            {
                return inflated.Read(piece);
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                throw new InvalidDataException("a stream's compressed data cannot be decoded", error);
            }
        }
    }

    /// <summary>A count below 128 is followed by that many bytes and one more; one above, by a byte to repeat.</summary>
    private static void ExpandRuns(ReadOnlySpan<byte> data, BoundedBuffer plain)
    {
        while (!plain.HasOverflowed && data is [not 128 and var count, var first, ..])
        {
            int stored = count < 128 ? Math.Min(count + 1, data.Length - 1) : 1;
            if (count < 128)
            {
                plain.Write(data.Slice(1, stored));
            }
            else
            {
                plain.Append(257 - count).Fill(first);
            }

            data = data[(1 + stored)..];
        }
    }
}
