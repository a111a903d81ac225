namespace ImageFilters.Codecs;

/// <summary>A marker with its payload and, for a scan, the entropy-coded data that follows.</summary>
internal readonly record struct JpegSegment(byte Marker, ReadOnlyMemory<byte> Payload, ReadOnlyMemory<byte> ScanData = default, int Restarts = 0)
{
    public const int MaxPayload = ushort.MaxValue - 2;

    public const byte Progressive = 0xC2, QuantisationTables = 0xDB, RestartInterval = 0xDD, Scan = 0xDA, Start = 0xD8, End = 0xD9, Comment = 0xFE;
    public const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App11 = 0xEB, App13 = 0xED, App14 = 0xEE, App15 = 0xEF;

    public bool IsFrame => Marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC);

    public bool IsMetadata => Marker is (>= App0 and <= App15) or Comment;

    public bool Is(byte marker, ReadOnlySpan<byte> prefix) => Marker == marker && Payload.Span.StartsWith(prefix);

    public static byte[] Build(byte marker, ReadOnlySpan<byte> payload) => [0xFF, marker, (byte)((payload.Length + 2) >> 8), (byte)(payload.Length + 2), .. payload];

    public byte[] ToBytes() => Build(Marker, Payload.Span);
}

/// <summary>The segments of a JPEG's main picture. Stray bytes between them are passed over, as other decoders do.</summary>
internal sealed class JpegSegments
{
    public JpegSegments(ReadOnlyMemory<byte> file)
    {
        ReadOnlySpan<byte> data = file.Span;
        int restarts = 0;
        for (int at = NextMarker(data, 2, ref restarts); at < data.Length;)
        {
            byte marker = data[at + 1];
            if (marker == JpegSegment.End)
            {
                (HasEnd, Trailer) = (true, file[(at + 2)..]);
                return;
            }

            int end = at + 2 + (at + 4 <= data.Length ? ReadUInt16BigEndian(data[(at + 2)..]) : data.Length);
            if (end > data.Length || end < 0 || marker == JpegSegment.Start)
            {
                return;
            }

            restarts = 0;
            int next = NextMarker(data, end, ref restarts);
            ReadOnlyMemory<byte> payload = end >= at + 4 ? file[(at + 4)..end] : throw new InvalidDataException($"a segment at byte {at} has no valid length");
            All.Add(marker == JpegSegment.Scan ? new JpegSegment(marker, payload, file[end..next].TrimEnd((byte)0xFF), restarts) : new JpegSegment(marker, payload));
            at = next;
        }
    }

    public List<JpegSegment> All { get; } = [];

    public bool HasEnd { get; }

    /// <summary>What follows the main picture: a gain map, a video, or padding.</summary>
    public ReadOnlyMemory<byte> Trailer { get; }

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

    /// <summary>
    /// The picture alone, for the decoder. Decoders invent the rest of a scan that ends early, so each scan is followed by a run of 1 bits,
    /// which is a code in no Huffman table: a whole scan never reaches it, and a short one fails on it.
    /// </summary>
    public ReadOnlyMemory<byte> ToGuardedStream()
    {
        ReadOnlySpan<byte> ones = [0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0];
        using var stream = new MemoryStream(All.Sum(segment => segment.Payload.Length + segment.ScanData.Length + 20) + 4);
        stream.Write([0xFF, JpegSegment.Start]);

        // JFIF and Adobe segments say how to read the colours.
        foreach (JpegSegment segment in All.Where(segment => !segment.IsMetadata || segment.Marker is JpegSegment.App0 or JpegSegment.App14))
        {
            stream.Write(segment.ToBytes());
            stream.Write(segment.ScanData.Span);
            stream.Write(segment.Marker == JpegSegment.Scan ? ones : []);
        }

        stream.Write([0xFF, JpegSegment.End]);
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }

    /// <summary>The place of the next marker that starts a segment or ends the picture, or the data's length.</summary>
    private static int NextMarker(ReadOnlySpan<byte> data, int at, ref int restarts)
    {
        while (data[at..].IndexOf((byte)0xFF) is >= 0 and var skipped && (at += skipped) + 1 < data.Length)
        {
            byte marker = data[at + 1];
            if (marker is >= 0xD0 and <= 0xD7)
            {
                restarts++;
            }
            else if (marker is >= 0xC0 and not 0xFF)
            {
                return at;
            }

            at++;
        }

        return data.Length;
    }
}
