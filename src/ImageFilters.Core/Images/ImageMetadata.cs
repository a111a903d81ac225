namespace ImageFilters;

/// <summary>What travels with the pixels from reading to writing. The blocks are opaque here.</summary>
internal sealed record ImageMetadata
{
    public static ImageMetadata None { get; } = new();

    public byte[]? IccProfile { get; init; }

    /// <summary>From its TIFF header on.</summary>
    public byte[]? Exif { get; init; }

    public byte[]? Xmp { get; init; }

    /// <summary>IIM records, without a Photoshop wrapper.</summary>
    public byte[]? Iptc { get; init; }

    public (double X, double Y)? Dpi { get; init; }

    /// <summary>Segments or chunks that only the source's own format has a place for.</summary>
    public IReadOnlyList<NativeBlock> NativeBlocks { get; init; } = [];

    public SourceEncoding? Encoding { get; init; }

    public ImageMetadata Scaled(double x, double y) => Dpi is { } dpi ? this with { Dpi = (dpi.X * x, dpi.Y * y) } : this;

    public ImageMetadata Stripped() =>
        this with { Exif = null, Xmp = null, Iptc = null, NativeBlocks = [.. NativeBlocks.Where(block => block.DefinesColour)] };
}

/// <summary>A whole segment or chunk, with the words that name it in a warning; none where dropping it loses nothing.</summary>
internal sealed record NativeBlock(string? Description, byte[] Bytes, bool DefinesColour = false);

/// <summary>How the source was stored, so that writing it again loses no more than it must.</summary>
internal sealed record SourceEncoding(string Format, bool IsLossy = false, int? JpegQuality = null, bool HasQuarterChroma = false);
