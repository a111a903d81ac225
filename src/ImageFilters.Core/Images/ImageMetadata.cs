namespace ImageFilters;

/// <summary>
/// What travels with the pixels from reading to writing. The blocks are opaque here. They describe the picture as its file stored it,
/// and the writer brings them up to date by the picture's <see cref="ImageGeometry"/>.
/// </summary>
internal sealed record ImageMetadata
{
    public static ImageMetadata None { get; } = new();

    public byte[]? IccProfile { get; init; }

    /// <summary>The decoder has converted the colours through <see cref="IccProfile"/>, to sRGB.</summary>
    public bool IsProfileApplied { get; init; }

    /// <summary>The colours that the file names by other means, as a profile: for a format that lacks those means.</summary>
    public byte[]? ImpliedProfile { get; init; }

    /// <summary>From its TIFF header on.</summary>
    public byte[]? Exif { get; init; }

    public byte[]? Xmp { get; init; }

    /// <summary>IIM records, without a Photoshop wrapper.</summary>
    public byte[]? Iptc { get; init; }

    /// <summary>Paths, print settings and the like: Photoshop's list, without IPTC and the copies of other blocks.</summary>
    public byte[]? PhotoshopResources { get; init; }

    /// <summary>The text in which a PNG gives its date.</summary>
    public string? CreationTime { get; init; }

    public (double X, double Y)? Dpi { get; init; }

    /// <summary>The format keeps its DPI in EXIF, from which the reader takes it, and <see cref="Dpi"/> only as a fallback.</summary>
    public bool HasDpiInExif { get; init; }

    /// <summary>The words that a PDF is to get over the picture. They are set last before writing, and follow no crop or turn.</summary>
    public PageText? Text { get; init; }

    /// <summary>The EXIF orientation, 1 to 8, where the container gives it. Otherwise EXIF and XMP decide.</summary>
    public int? Orientation { get; init; }

    /// <summary>Segments or chunks that only the source's own format has a place for.</summary>
    public IReadOnlyList<NativeBlock> NativeBlocks { get; init; } = [];

    /// <summary>What the file had and no result of it can have.</summary>
    public IReadOnlyList<Loss> Losses { get; init; } = [];

    public SourceEncoding? Encoding { get; init; }

    /// <summary>What the file's headers said, without its name.</summary>
    public ImageInfo? Info { get; init; }
}

/// <summary>Whole segments or chunks, with the words that name them in a warning; none where dropping them loses nothing.</summary>
internal sealed record NativeBlock(string? Description, byte[] Bytes, bool DefinesColour = false)
{
    /// <summary>A picture, a video or a measurement, rather than a description.</summary>
    public bool IsContent { get; init; }

    /// <summary>It is false once the picture has been turned, cropped or scaled.</summary>
    public bool IsTiedToGeometry { get; init; }

    /// <summary>Its place is after the end of the picture.</summary>
    public bool IsTrailer { get; init; }
}

/// <summary>Something that a file had, in the words that name it. Content is a channel, a page, a picture or a video.</summary>
internal sealed record Loss(string What, bool IsContent = false)
{
    /// <summary>It is what the user expects, and matters only where it would be gone for good.</summary>
    public bool IsExpected { get; init; }
}

/// <summary>How the source was stored, so that writing it again loses no more than it must.</summary>
internal sealed record SourceEncoding(string Format, bool IsLossy = false, int? JpegQuality = null, bool HasQuarterChroma = false)
{
    /// <summary>Bits a sample, or an index into a palette.</summary>
    public int BitDepth { get; init; } = 8;

    /// <summary>Samples of colour a pixel: 1, 3, or 4 for CMYK.</summary>
    public int Colours { get; init; } = 3;

    public bool HasAlpha { get; init; }

    /// <summary>Samples a pixel that are neither colour nor alpha.</summary>
    public int ExtraChannels { get; init; }

    public bool IsFax { get; init; }

    /// <summary>A bilevel page stores black as 0. Fax coding is shorter for runs of 0, so the choice bears on a file's size.</summary>
    public bool BlackIsZero { get; init; }
}

/// <summary>A picture's compressed data, before any turn. It stays with the picture only for as long as no sample changes.</summary>
internal abstract class CodedPicture;
