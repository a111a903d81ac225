namespace ImageFilters.Codecs;

/// <summary>Colours as ITU-T H.273 numbers them.</summary>
internal sealed record ColourCodes(int Primaries, int Transfer, int Matrix, bool IsFullRange)
{
    public const int Unspecified = 2;

    /// <summary>The matrix that leaves RGB as it is, which lossless coding needs.</summary>
    public const int Identity = 0;

    private const int Bt601 = 6;

    /// <summary>What a file that says nothing is taken to have.</summary>
    public static ColourCodes None { get; } = new(Unspecified, Unspecified, Bt601, IsFullRange: true);

    /// <summary>From a "colr" box of the kind "nclx", after that word.</summary>
    public static ColourCodes Read(BoxFields fields) =>
        new((int)fields.Number(2), (int)fields.Number(2), (int)fields.Number(2), fields.Rest.IsEmpty || fields.Number(1) >= 0x80);

    public HeifProperty ToProperty() => new(IsoBox.Of(
        "colr", (byte[])[.. "nclx"u8, 0, (byte)Primaries, 0, (byte)Transfer, 0, (byte)Matrix, (byte)(IsFullRange ? 0x80 : 0)]));
}

/// <summary>What the HEVC or AV1 stream of a picture says of itself. The boxes may leave any of it out.</summary>
internal sealed record VideoCoding(int BitDepth = 8, bool IsGrey = false, bool HasQuarterChroma = false)
{
    private const int HeaderBytes = 1 << 14;

    public ColourCodes? Colours { get; init; }

    /// <summary>It is known not to be quantised.</summary>
    public bool IsLossless { get; init; }

    /// <summary>Of its first tile. Damage to the stream is for the decoder to report.</summary>
    public static VideoCoding Of(HeifItem picture)
    {
        HeifItem coded = picture.Chain()[^1];
        VideoCoding coding = (coded["hvcC"] ?? coded["av1C"]) switch
        {
            { Type: "hvcC", Length: > 17, Content.Span: var hevc } => new(8 + (hevc[17] & 7), (hevc[16] & 3) == 0, (hevc[16] & 3) == 1),
            { Type: "av1C", Length: > 2, Content.Span: var av1 } =>
                new((av1[2] & 0x40) == 0 ? 8 : 10 + ((av1[2] & 0x20) >> 4), (av1[2] & 0x10) != 0, (av1[2] & 0x1C) == 0x0C),
            _ => new(),
        };
        try
        {
            return coded["hvcC"] is { } configuration
                ? coding with { Colours = HevcHeader.ReadColours(configuration) }
                : Av1Header.AddTo(coding, coded.Type == "av01" ? coded.Start(HeaderBytes) : []);
        }
        catch (InvalidDataException)
        {
            return coding;
        }
    }
}
