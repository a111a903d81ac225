namespace ImageFilters;

/// <summary>A measurement of one picture. Piped into another command of this module, it stands for that picture.</summary>
public abstract class ImageMeasurement
{
    private readonly ImageHandle picture;

    private protected ImageMeasurement(RasterImage image) => (picture, Name, Origin) = (new ImageHandle(image), image.Name, image.Origin);

    public string Name { get; }

    /// <summary>A string, or a <see cref="LiteralPath"/> where a string would be taken for a wildcard.</summary>
    public object? Path => LiteralPath.Protect(PSPath);

    public int Page => Origin?.Page ?? 1;

    /// <summary>The source's path, by the name under which Remove-Item and its like take it literally.</summary>
    public string? PSPath => Origin?.Path;

    internal ImageOrigin? Origin { get; }

    internal RasterImage? Image => picture.Image;
}
