namespace ImageFilters.Codecs;

/// <summary>
/// A marker with its payload and, for a scan, the entropy-coded data that follows. <paramref name="At"/> is the payload's offset.
/// </summary>
internal sealed record JpegSegment(byte Marker, ReadOnlyMemory<byte> Payload, ReadOnlyMemory<byte> ScanData = default, int At = 0)
{
    public const int MaxPayload = ushort.MaxValue - 2;

    public const byte Baseline = 0xC0, Extended = 0xC1, Progressive = 0xC2, HuffmanTables = 0xC4, FirstRestart = 0xD0, LastRestart = 0xD7;
    public const byte Start = 0xD8, End = 0xD9, Scan = 0xDA, QuantisationTables = 0xDB;
    public const byte LineCount = 0xDC, RestartInterval = 0xDD, Comment = 0xFE;
    public const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App10 = 0xEA, App11 = 0xEB, App13 = 0xED, App14 = 0xEE, App15 = 0xEF;

    public bool IsFrame => Marker is >= 0xC0 and <= 0xCF and not (HuffmanTables or 0xC8 or 0xCC);

    public bool IsMetadata => Marker is (>= App0 and <= App15) or Comment;

    public bool Is(byte marker, ReadOnlySpan<byte> prefix) => Marker == marker && Payload.Span.StartsWith(prefix);

    public static byte[] Build(byte marker, ReadOnlySpan<byte> payload) =>
        [0xFF, marker, (byte)((payload.Length + 2) >> 8), (byte)(payload.Length + 2), .. payload];

    public byte[] ToBytes() => Build(Marker, Payload.Span);
}

/// <summary>The segments of a JPEG's main picture. Stray bytes between them are passed over, as other decoders do.</summary>
internal sealed class JpegSegments
{
    public JpegSegments(ReadOnlyMemory<byte> file)
    {
        ReadOnlySpan<byte> data = file.Span;
        for (int at = NextMarker(data, Math.Min(2, data.Length)); at < data.Length;)
        {
            byte marker = data[at + 1];
            if (marker == JpegSegment.End)
            {
                (HasEnd, TrailerAt, Trailer) = (true, at + 2, file[(at + 2)..]);
                return;
            }

            int end = at + 2 + (at + 4 <= data.Length ? ReadUInt16BigEndian(data[(at + 2)..]) : data.Length);
            if (end > data.Length || end < 0 || marker == JpegSegment.Start)
            {
                return;
            }

            // An empty comment is often given a length of 0.
            if (end < at + 4 && marker < JpegSegment.App0)
            {
                throw new InvalidDataException($"a segment at byte {at} has no valid length");
            }

            end = Math.Max(end, at + 4);
            int next = NextMarker(data, end);
            All.Add(new JpegSegment(marker, file[(at + 4)..end], marker == JpegSegment.Scan ? file[end..next] : default, at + 4));
            at = next;
        }
    }

    public List<JpegSegment> All { get; } = [];

    public bool HasEnd { get; }

    /// <summary>What follows the main picture: a gain map, a video, or padding.</summary>
    public ReadOnlyMemory<byte> Trailer { get; }

    public int TrailerAt { get; }

    /// <summary>For bytes that may be no JPEG at all.</summary>
    public static JpegSegments? ParseOrNull(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            return new JpegSegments(bytes);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>The segments before the first scan. A file whose segments do not follow one another is read whole.</summary>
    public static JpegSegments ReadHeaders(FileBytes file)
    {
        long at = 2;
        while (file.Holds(at, 4) && file.Slice(at, 4).Span is [0xFF, >= 0xC0 and < 0xFF and var marker, var high, var low])
        {
            if (marker == JpegSegment.Scan)
            {
                return new JpegSegments(file.Start(at));
            }

            at += 2 + (high << 8) + low;
        }

        return new JpegSegments(file.All());
    }

    /// <summary>The payloads that start with a prefix, without it.</summary>
    public List<ReadOnlyMemory<byte>> Find(byte marker, ReadOnlySpan<byte> prefix)
    {
        List<ReadOnlyMemory<byte>> found = [];
        foreach (JpegSegment segment in All)
        {
            if (segment.Is(marker, prefix))
            {
                found.Add(segment.Payload[prefix.Length..]);
            }
        }

        return found;
    }

    /// <summary>The offset of the next marker that starts a segment or ends the picture, or the data's length.</summary>
    private static int NextMarker(ReadOnlySpan<byte> data, int at)
    {
        while (data[at..].IndexOf((byte)0xFF) is >= 0 and var skipped && (at += skipped) + 1 < data.Length)
        {
            if (data[at + 1] is >= 0xC0 and not (0xFF or (>= JpegSegment.FirstRestart and <= JpegSegment.LastRestart)))
            {
                return at;
            }

            at++;
        }

        return data.Length;
    }
}
