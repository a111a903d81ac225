namespace ImageFilters;

/// <summary>A measurement of one picture. Piped into another command of this module, it stands for that picture.</summary>
public abstract class ImageMeasurement
{
    private readonly ImageHandle picture;

    private protected ImageMeasurement(RasterImage image) => (picture, Name, Origin) = (new ImageHandle(image), image.Name, image.Origin);

    public string Name { get; }

    public string? Path => Origin?.Path;

    public int Page => Origin?.Page ?? 1;

    internal ImageOrigin? Origin { get; }

    internal RasterImage? Image => picture.Image;
}
