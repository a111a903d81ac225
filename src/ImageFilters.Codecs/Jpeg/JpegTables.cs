using Sdcb.SimdCodecs.Jpeg;

namespace ImageFilters.Codecs;

/// <summary>The quantisation and Huffman tables within their segments. Each starts with a byte that gives its kind and its slot.</summary>
internal static class JpegTables
{
    /// <summary>
    /// The luminance table of the standard's annex K, which encoders scale to a quality. Order does not matter for a sum.
    /// </summary>
    private static readonly int[] StandardLuminance =
    [
        16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55,
        14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29, 51, 87, 80, 62,
        18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92,
        49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
    ];

    /// <summary>The Huffman tables of annex K, which motion JPEG leaves out and the encoder writes.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> StandardHuffman() =>
        new JpegSegments(JpegEncoder.Encode(new byte[3], 1, 1, 3)).Find(JpegSegment.HuffmanTables, []).SelectMany(SplitHuffman);

    /// <summary>The whole tables, up to the first that is damaged.</summary>
    public static List<ReadOnlyMemory<byte>> SplitQuantisation(ReadOnlyMemory<byte> payload)
    {
        List<ReadOnlyMemory<byte>> tables = [];
        while (payload.Span is [var kind, ..] && (kind & ~0x13) == 0 && (kind < 16 ? 65 : 129) is var length && length <= payload.Length)
        {
            tables.Add(payload[..length]);
            payload = payload[length..];
        }

        return tables;
    }

    /// <summary>Throws if one is damaged, since an earlier table in its slot would be used in its place.</summary>
    public static List<ReadOnlyMemory<byte>> SplitHuffman(ReadOnlyMemory<byte> payload)
    {
        const int CountsEnd = 17;
        List<ReadOnlyMemory<byte>> tables = [];
        while (payload.Length >= CountsEnd)
        {
            (int codes, int room) = (0, 1);
            foreach (byte count in payload.Span[1..CountsEnd])
            {
                (codes, room) = (codes + count, room < 0 ? room : 2 * room - count);
            }

            if ((payload.Span[0] & ~0x13) != 0 || codes > 256 || room < 0 || CountsEnd + codes > payload.Length)
            {
                throw new InvalidDataException("a Huffman table is not valid");
            }

            tables.Add(payload[..(CountsEnd + codes)]);
            payload = payload[(CountsEnd + codes)..];
        }

        return tables;
    }

    /// <summary>The highest quality whose standard table is nearest in sum to the table in a slot.</summary>
    public static int? EstimateQuality(JpegSegments segments, int slot)
    {
        ReadOnlySpan<byte> table = [];
        foreach (JpegSegment segment in segments.All.TakeWhile(segment => segment.Marker != JpegSegment.Scan))
        {
            bool hasTables = segment.Marker == JpegSegment.QuantisationTables;
            foreach (ReadOnlyMemory<byte> found in hasTables ? SplitQuantisation(segment.Payload) : [])
            {
                table = (found.Span[0] & 15) == slot ? found.Span : table;
            }
        }

        if (table.IsEmpty)
        {
            return null;
        }

        bool isWide = table[0] >= 16;
        int sum = 0;
        for (int step = 0; step < 64; step++)
        {
            sum += isWide ? ReadUInt16BigEndian(table[(1 + 2 * step)..]) : table[1 + step];
        }

        (int best, int distance) = (0, int.MaxValue);
        for (int quality = 1; quality <= 100; quality++)
        {
            int next = Math.Abs(StandardSum(quality, isWide ? short.MaxValue : byte.MaxValue) - sum);
            (best, distance) = next <= distance ? (quality, next) : (best, distance);
        }

        return best;
    }

    private static int StandardSum(int quality, int largestStep)
    {
        int scale = quality < 50 ? 5000 / quality : 200 - 2 * quality, sum = 0;
        foreach (int step in StandardLuminance)
        {
            sum += Math.Clamp((step * scale + 50) / 100, 1, largestStep);
        }

        return sum;
    }
}
