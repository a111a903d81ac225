namespace ImageFilters.Codecs;

/// <summary>What a JPEG's components stand for.</summary>
internal enum JpegColours
{
    Grey,
    YCbCr,
    Rgb,
    Cmyk,
    Ycck,
}

internal sealed record JpegComponent(int Id, int Across, int Down, int Table);

/// <summary>What a JPEG's frame header, and the segments that qualify it, say about its picture.</summary>
internal sealed class JpegFrame
{
    public JpegFrame(JpegSegments segments)
    {
        JpegSegment? frame = segments.All.Find(segment => segment.IsFrame);
        byte[] header = frame?.Payload.ToArray() ?? [];
        if (frame is null || header.Length < 9 || header[5] == 0 || header.Length < 6 + 3 * header[5])
        {
            throw segments.HasEnd
                ? new InvalidDataException("it has no valid frame header")
                : new EndOfStreamException("it ends before its picture starts");
        }

        (Marker, BitDepth) = (frame.Marker, header[0]);
        (Height, Width) = (ReadUInt16BigEndian(header.AsSpan(1)), ReadUInt16BigEndian(header.AsSpan(3)));
        Components = new JpegComponent[header[5]];
        for (int index = 0, at = 6; index < Components.Length; index++, at += 3)
        {
            Components[index] = new JpegComponent(header[at], header[at + 1] >> 4, header[at + 1] & 15, header[at + 2]);
            (MostAcross, MostDown) = (Math.Max(MostAcross, Components[index].Across), Math.Max(MostDown, Components[index].Down));
        }

        // A document feeder learns the height only at the end of the page, and gives none or its greatest before.
        if (segments.Find(JpegSegment.LineCount, []) is [{ Length: 2 } count, ..] && ReadUInt16BigEndian(count.Span) is > 0 and var lines)
        {
            Height = Height == 0 ? lines : Math.Min(Height, lines);
        }

        Colours = FindColours(segments);
        Quality = Marker <= JpegSegment.Progressive || Marker is 0xC9 or 0xCA
            ? JpegTables.EstimateQuality(segments, Components[0].Table)
            : null;
    }

    public byte Marker { get; }

    public int BitDepth { get; }

    public int Width { get; }

    public int Height { get; }

    public JpegComponent[] Components { get; }

    public int MostAcross { get; }

    public int MostDown { get; }

    public JpegColours Colours { get; }

    public int? Quality { get; }

    public bool IsProgressive => Marker == JpegSegment.Progressive;

    public PixelLayout Layout => new(Width, Height, Components.Length == 1 ? 1 : 3, 8);

    /// <summary>Chroma is halved, or coarser, both across and down.</summary>
    public bool HasQuarterChroma =>
        Components.Length == 3
            && Components.Skip(1).All(chroma => 2 * chroma.Across <= Components[0].Across && 2 * chroma.Down <= Components[0].Down);

    /// <summary>Throws for what no decoder here reads.</summary>
    public void CheckFeatures()
    {
        if (Components.Any(component => component is not { Across: >= 1 and <= 4, Down: >= 1 and <= 4, Table: <= 3 }))
        {
            throw new InvalidDataException("its frame header describes no valid component");
        }

        string? feature = this switch
        {
            { Marker: >= 0xC9 } => "arithmetic coding",
            { Marker: > JpegSegment.Progressive } => "lossless or hierarchical coding",
            { BitDepth: not 8 } => $"{BitDepth}-bit samples",
            { Components.Length: 2 or > 4 } => $"{Components.Length} colour components",
            _ when Components.Any(component => MostAcross % component.Across != 0 || MostDown % component.Down != 0) =>
                "fractional subsampling",
            _ => null,
        };
        if (feature is not null)
        {
            throw new NotSupportedException(feature);
        }
    }

    /// <summary>A scan of one component counts its blocks; an interleaved one counts whole coding units.</summary>
    public long CountUnits(int[] scanned)
    {
        (int across, int down) = scanned is [var only] ? (Components[only].Across, Components[only].Down) : (1, 1);
        return (long)(Math.Ceiling(Width * across / (8.0 * MostAcross)) * Math.Ceiling(Height * down / (8.0 * MostDown)));
    }

    public JpegSegment ToSegment(JpegComponent[] components)
    {
        List<byte> header = [8, (byte)(Height >> 8), (byte)Height, (byte)(Width >> 8), (byte)Width, (byte)components.Length];
        foreach (JpegComponent component in components)
        {
            header.AddRange((byte)component.Id, (byte)((component.Across << 4) | component.Down), (byte)component.Table);
        }

        return new JpegSegment(Marker, header.ToArray());
    }

    /// <summary>By libjpeg's rules, which every viewer follows.</summary>
    private JpegColours FindColours(JpegSegments segments)
    {
        int? transform = segments.Find(JpegSegment.App14, "Adobe"u8) is [.., { Length: >= 7 } adobe] ? adobe.Span[6] : null;
        return Components switch
        {
            [_] => JpegColours.Grey,
            [_, _, _, _] => transform is null or 0 ? JpegColours.Cmyk : JpegColours.Ycck,
            _ when segments.Find(JpegSegment.App0, "JFIF\0"u8).Count > 0 => JpegColours.YCbCr,
            [{ Id: 'R' }, { Id: 'G' }, { Id: 'B' }] when transform is null => JpegColours.Rgb,
            _ => transform == 0 ? JpegColours.Rgb : JpegColours.YCbCr,
        };
    }
}
