namespace ImageFilters;

/// <summary>What a picture's file says about it. A fact that is missing, or makes no sense, is null.</summary>
public sealed class ImageInfo
{
    internal ImageInfo()
    {
    }

    /// <summary>The file's name with its extension, or "image" for a picture that has no file.</summary>
    public string Name => System.IO.Path.GetFileName(PSPath) ?? "image";

    /// <summary>A string, or a <see cref="LiteralPath"/> where a string would be taken for a wildcard.</summary>
    public object? Path => LiteralPath.Protect(PSPath);

    /// <summary>By the content: JPEG, PNG, TIFF, WebP, BMP, GIF, HEIC, AVIF or JPEG XL.</summary>
    public string? Format { get; internal init; }

    /// <summary>Of the upright picture.</summary>
    public int Width { get; internal init; }

    /// <summary>Of the upright picture.</summary>
    public int Height { get; internal init; }

    /// <summary>The number of pages or frames.</summary>
    public int PageCount { get; internal init; } = 1;

    /// <summary>Bits a sample as they are stored: 1 for a fax.</summary>
    public int BitDepth { get; internal init; }

    public bool HasAlpha { get; internal init; }

    /// <summary>Pixels an inch, across the upright picture.</summary>
    public double? Dpi { get; internal init; }

    /// <summary>The name of the embedded colour profile.</summary>
    public string? ColorProfile { get; internal init; }

    /// <summary>1 to 100, estimated from the quantisation table.</summary>
    public int? JpegQuality { get; internal init; }

    /// <summary>What the camera's clock showed, in no time zone.</summary>
    public DateTime? DateTaken { get; internal init; }

    /// <summary>Make and model.</summary>
    public string? Camera { get; internal init; }

    public int? Iso { get; internal init; }

    /// <summary>In degrees, negative to the south.</summary>
    public double? Latitude { get; internal init; }

    /// <summary>In degrees, negative to the west.</summary>
    public double? Longitude { get; internal init; }

    /// <summary>How far the clock of <see cref="DateTaken"/> was ahead of UTC.</summary>
    public TimeSpan? TimeZoneOffset { get; internal init; }

    /// <summary>Its name, or else its focal lengths and apertures.</summary>
    public string? Lens { get; internal init; }

    /// <summary>The source's path, by the name under which Remove-Item and its like take it literally.</summary>
    public string? PSPath => Origin?.Path;

    internal ImageOrigin? Origin { get; private set; }

    public override string ToString() => $"{Name} ({Width}x{Height})";

    internal ImageInfo From(ImageOrigin? origin)
    {
        var copy = (ImageInfo)MemberwiseClone();
        copy.Origin = origin;
        return copy;
    }
}
