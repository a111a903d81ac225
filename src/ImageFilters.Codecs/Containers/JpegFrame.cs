namespace ImageFilters.Codecs;

/// <summary>What a JPEG's frame header, tables and scan headers say about its picture.</summary>
internal sealed class JpegFrame
{
    /// <summary>The luminance table of the standard's annex K, which encoders scale to a quality. Order does not matter for a sum.</summary>
    private static readonly int[] StandardLuminance =
    [
        16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55, 14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29, 51, 87, 80, 62,
        18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92, 49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
    ];

    private readonly JpegSegments segments;
    private readonly bool progressive;
    private readonly Component[] components;

    public JpegFrame(JpegSegments segments)
    {
        this.segments = segments;
        JpegSegment frame = segments.All.Find(segment => segment.IsFrame);
        byte[] header = frame.Payload.ToArray();
        if (header.Length < 9 || header[5] == 0 || header.Length < 6 + 3 * header[5])
        {
            throw segments.HasEnd ? new InvalidDataException("it has no valid frame header") : new EndOfStreamException("it ends before its picture starts");
        }

        if (frame.Marker > JpegSegment.Progressive || header[0] != 8)
        {
            throw new NotSupportedException(frame.Marker >= 0xC9 ? "arithmetic coding" : frame.Marker > JpegSegment.Progressive ? "lossless or hierarchical coding" : $"{header[0]}-bit samples");
        }

        progressive = frame.Marker == JpegSegment.Progressive;
        components = [.. header.Skip(6).Chunk(3).Take(header[5]).Select(field => new Component(field[0], Math.Max(1, field[1] >> 4), Math.Max(1, field[1] & 15), field[2]))];
        Layout = new PixelLayout(ReadUInt16BigEndian(header.AsSpan(3)), ReadUInt16BigEndian(header.AsSpan(1)), components.Length == 1 ? 1 : 3, 8);
    }

    public PixelLayout Layout { get; }

    /// <summary>Chroma is halved, or coarser, both across and down.</summary>
    public bool HasQuarterChroma => components.Length == 3 && components.Skip(1).All(chroma => 2 * chroma.Across <= components[0].Across && 2 * chroma.Down <= components[0].Down);

    /// <summary>The highest quality whose standard table is nearest in sum to the file's luminance table.</summary>
    public int? EstimateQuality()
    {
        foreach (ReadOnlyMemory<byte> tables in segments.Find(JpegSegment.QuantisationTables, []))
        {
            // A table of 16-bit steps is too coarse for its quality to matter.
            foreach (byte[] table in tables.ToArray().Chunk(65).TakeWhile(table => table[0] < 16))
            {
                if (table[0] == components[0].Table)
                {
                    int sum = table.Skip(1).Sum(step => step);
                    return Enumerable.Range(1, 100).Reverse().MinBy(quality => Math.Abs(StandardSum(quality) - sum));
                }
            }
        }

        return null;
    }

    /// <summary>Throws if whole scans or restart intervals are missing, which the decoder would fill with whatever its buffers hold.</summary>
    public void CheckScans()
    {
        int interval = 0;
        var started = new HashSet<int>();
        var finished = new HashSet<(int Component, int Coefficient)>();
        foreach (JpegSegment segment in segments.All)
        {
            byte[] header = segment.Marker is JpegSegment.Scan or JpegSegment.RestartInterval ? segment.Payload.ToArray() : [];
            if (segment.Marker == JpegSegment.RestartInterval)
            {
                interval = ReadUInt16BigEndian(header);
            }
            else if (segment.Marker == JpegSegment.Scan)
            {
                int[] ids = [.. Enumerable.Range(0, header[0]).Select(index => (int)header[1 + 2 * index])];
                (int first, int last, int lowBit) = progressive ? (header[^3], Math.Min((int)header[^2], 63), header[^1] & 15) : (0, 63, 0);
                started.UnionWith(first == 0 ? ids : []);
                finished.UnionWith(lowBit == 0 ? ids.SelectMany(id => Enumerable.Range(first, Math.Max(0, last - first + 1)).Select(index => (id, index))) : []);
                if (interval > 0 && segment.Restarts < (CountUnits(ids) - 1) / interval)
                {
                    throw new EndOfStreamException("part of its picture data is missing");
                }
            }
        }

        // A progressive picture may leave out its finest scans, but only a closing marker shows that it meant to.
        int componentCount = components.DistinctBy(component => component.Id).Count();
        if (started.Count < componentCount || (!segments.HasEnd && finished.Count < 64 * componentCount))
        {
            throw new EndOfStreamException("it ends before its last scan");
        }
    }

    private static int StandardSum(int quality)
    {
        int scale = quality < 50 ? 5000 / quality : 200 - 2 * quality;
        return StandardLuminance.Sum(step => Math.Clamp((step * scale + 50) / 100, 1, 255));
    }

    /// <summary>A scan of one component counts its blocks; an interleaved one counts whole coding units.</summary>
    private long CountUnits(int[] ids)
    {
        Component unit = ids.Length == 1 && Array.Find(components, component => component.Id == ids[0]) is { } only ? only : new Component(0, 1, 1, 0);
        return (long)(Math.Ceiling(Layout.Width * unit.Across / (8.0 * components.Max(component => component.Across)))
            * Math.Ceiling(Layout.Height * unit.Down / (8.0 * components.Max(component => component.Down))));
    }

    private sealed record Component(int Id, int Across, int Down, int Table);
}
