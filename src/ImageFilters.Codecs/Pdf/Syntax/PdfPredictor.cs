using System.Runtime.CompilerServices;

namespace ImageFilters.Codecs;

/// <summary>Undoes the prediction of each sample from its neighbours: TIFF's, or PNG's, which each row chooses in its first byte.</summary>
internal static class PdfPredictor
{
    public const int AnyOfPng = 15;

    private const int OfTiff = 2, FirstOfPng = 10;

    /// <summary>Works in place. A last row that is not whole is left out.</summary>
    public static Memory<byte> Undo(Memory<byte> data, PdfValue parameters)
    {
        int predictor = parameters["Predictor"].Integer ?? 1;
        if (predictor is not (OfTiff or >= FirstOfPng))
        {
            return data;
        }

        (int colours, int bits) = (parameters["Colors"].Integer ?? 1, parameters["BitsPerComponent"].Integer ?? 8);
        long samples = (long)colours * (parameters["Columns"].Integer ?? 1);
        if (colours is < 1 or > 32 || bits is not (1 or 2 or 4 or 8 or 16) || samples is < 1 or > int.MaxValue / 16)
        {
            throw new InvalidDataException("a stream's predictor describes no rows");
        }

        int rowBytes = (int)((samples * bits + 7) / 8);
        if (predictor != OfTiff)
        {
            return data[..UndoPng(data.Span, rowBytes, (colours * bits + 7) / 8)];
        }

        for (Span<byte> rest = data.Span; rest.Length >= rowBytes; rest = rest[rowBytes..])
        {
            UndoTiff(rest[..rowBytes], (int)samples, colours, bits);
        }

        return data;
    }

    private static int UndoPng(Span<byte> data, int rowBytes, int pixelBytes)
    {
        int rows = data.Length / (rowBytes + 1);
        ReadOnlySpan<byte> above = new byte[rows > 0 ? rowBytes : 0];
        for (int y = 0; y < rows; y++)
        {
            byte method = data[y * (rowBytes + 1)];
            Span<byte> row = data.Slice(y * rowBytes, rowBytes);
            data.Slice(y * (rowBytes + 1) + 1, rowBytes).CopyTo(row);
            UndoPngRow(method, row, above, pixelBytes);
            above = row;
        }

        return rows * rowBytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UndoPngRow(byte method, Span<byte> row, ReadOnlySpan<byte> above, int pixelBytes)
    {
        for (int at = 0; at < row.Length && method != 0; at++)
        {
            (int left, int corner) = at < pixelBytes ? (0, 0) : (row[at - pixelBytes], above[at - pixelBytes]);
            row[at] += (byte)(method switch
            {
                1 => left,
                2 => above[at],
                3 => (left + above[at]) >> 1,
                4 => Paeth(left, above[at], corner),
                _ => throw new InvalidDataException("a row has an unknown predictor"),
            });
        }
    }

    /// <summary>The neighbour that is nearest to left + above - corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Paeth(int left, int above, int corner)
    {
        (int toLeft, int toAbove, int toCorner) = (Math.Abs(above - corner), Math.Abs(left - corner), Math.Abs(left + above - 2 * corner));
        int nearer = toAbove <= toCorner ? above : corner;
        return toLeft <= Math.Min(toAbove, toCorner) ? left : nearer;
    }

    private static void UndoTiff(Span<byte> row, int samples, int colours, int bits)
    {
        for (int index = colours; index < samples; index++)
        {
            if (bits == 8)
            {
                row[index] += row[index - colours];
            }
            else if (bits == 16)
            {
                int sum = ReadUInt16BigEndian(row[(2 * index)..]) + ReadUInt16BigEndian(row[(2 * (index - colours))..]);
                WriteUInt16BigEndian(row[(2 * index)..], (ushort)sum);
            }
            else
            {
                int own = PackedSamples.At(row, index, bits);
                int sum = (own + PackedSamples.At(row, index - colours, bits)) & ((1 << bits) - 1);
                row[index * bits / 8] ^= (byte)((own ^ sum) << (8 - bits - index * bits % 8));
            }
        }
    }
}
