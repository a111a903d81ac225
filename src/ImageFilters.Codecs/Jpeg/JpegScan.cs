namespace ImageFilters.Codecs;

/// <summary>
/// One scan: its components by their index in the frame, the coefficients and bits that it gives, and its restart intervals.
/// </summary>
internal sealed class JpegScan
{
    private readonly byte[] tables;

    /// <param name="segment">Its header and data.</param>
    /// <param name="frame">Its frame.</param>
    /// <param name="interval">Coding units between restarts; 0 for none.</param>
    /// <param name="isStarted">Whether an earlier scan has had a component.</param>
    public JpegScan(JpegSegment segment, JpegFrame frame, int interval, Func<int, bool> isStarted)
    {
        byte[] header = segment.Payload.ToArray();
        if (header is not [>= 1 and <= 4 and var count, ..] || header.Length < 4 + 2 * count)
        {
            throw new InvalidDataException("a scan's header is not valid");
        }

        (Components, tables, Interval) = (new int[count], new byte[count], interval);
        for (int index = 0; index < count; index++)
        {
            // Where components share a number they are taken in order, as libjpeg does.
            int id = header[1 + 2 * index];
            int[] named = [.. Enumerable.Range(0, frame.Components.Length)
                .Where(candidate => frame.Components[candidate].Id == id).Except(Components[..index])];
            Components[index] = named.Length > 0
                ? named.FirstOrDefault(candidate => !isStarted(candidate), named[0])
                : throw new InvalidDataException("a scan names no component");
            tables[index] = header[2 + 2 * index];
        }

        // Some cameras leave these fields at zero in a sequential scan, where they mean nothing.
        ReadOnlySpan<byte> band = frame.IsProgressive ? header.AsSpan(1 + 2 * count) : [0, 63, 0];
        (First, Last, HighBit, LowBit) = (band[0], band[1], band[2] >> 4, band[2] & 15);
        bool isBand = First == 0 ? Last == 0 : First <= Last && Last <= 63 && count == 1;
        if (frame.IsProgressive && !(isBand && LowBit <= 13 && (HighBit == 0 || HighBit == LowBit + 1)))
        {
            throw new InvalidDataException("a progressive scan's header is not valid");
        }

        Intervals = Split(segment.ScanData, interval == 0 ? 1 : (frame.CountUnits(Components) + interval - 1) / interval);
    }

    public int[] Components { get; }

    public int First { get; }

    public int Last { get; }

    public int HighBit { get; }

    public int LowBit { get; }

    public int Interval { get; }

    /// <summary>The data between the restart markers, without fill bytes.</summary>
    public List<ReadOnlyMemory<byte>> Intervals { get; }

    /// <summary>The first bytes of the Huffman tables that it uses.</summary>
    public IEnumerable<int> TablesUsed
    {
        get
        {
            IEnumerable<int> dc = First == 0 && HighBit == 0 ? tables.Select(pair => pair >> 4) : [];
            return Last > 0 ? dc.Concat(tables.Select(pair => 16 + (pair & 15))) : dc;
        }
    }

    /// <summary>Writes the scan for components with these numbers, with <paramref name="guard"/> after each interval.</summary>
    public void Write(Stream jpeg, JpegComponent[] components, ReadOnlySpan<byte> guard)
    {
        List<byte> header = [(byte)Components.Length];
        for (int index = 0; index < Components.Length; index++)
        {
            header.AddRange((byte)components[Components[index]].Id, (byte)(tables[index] & 0x33));
        }

        jpeg.Write(JpegSegment.Build(JpegSegment.Scan, [.. header, (byte)First, (byte)Last, (byte)((HighBit << 4) | LowBit)]));
        for (int index = 0; index < Intervals.Count; index++)
        {
            jpeg.Write(index == 0 ? [] : [0xFF, (byte)(JpegSegment.FirstRestart + (index - 1) % 8)]);
            jpeg.Write(Intervals[index].Span);
            jpeg.Write(guard);
        }
    }

    /// <summary>
    /// An interval's data ends at its first marker of any kind. Restart markers count from 0 to 7, which shows a lost interval.
    /// </summary>
    private static List<ReadOnlyMemory<byte>> Split(ReadOnlyMemory<byte> data, long expected)
    {
        List<ReadOnlyMemory<byte>> intervals = [];
        ReadOnlySpan<byte> bytes = data.Span;
        int start = 0, end = bytes.Length;
        for (int at = 0; bytes[at..].IndexOf((byte)0xFF) is >= 0 and var skipped && (at += skipped) + 1 < bytes.Length; at++)
        {
            byte marker = bytes[at + 1];
            end = marker is 0 or 0xFF ? end : Math.Min(end, at);
            if (marker is >= JpegSegment.FirstRestart and <= JpegSegment.LastRestart)
            {
                if (intervals.Count + 1 == expected)
                {
                    break;
                }

                if (marker - JpegSegment.FirstRestart != intervals.Count % 8)
                {
                    throw new InvalidDataException("part of its picture data is missing, or out of order");
                }

                intervals.Add(data[start..end].TrimEnd((byte)0xFF));
                (start, end) = (at + 2, bytes.Length);
            }
        }

        intervals.Add(data[start..end].TrimEnd((byte)0xFF));
        return intervals.Count == expected ? intervals : throw new EndOfStreamException("part of its picture data is missing");
    }
}
