namespace ImageFilters;

/// <summary>A measurement of one picture. Piped into another command of this module, it stands for that picture.</summary>
public abstract class ImageMeasurement
{
    private readonly RasterImage? changed;
    private readonly WeakReference<RasterImage> picture;

    private protected ImageMeasurement(RasterImage image)
    {
        // A picture that is as its file has it can be read again, so a list of 50,000 measurements holds no pixels.
        changed = image.Origin is null || image.History.Count > 0 ? image : null;
        picture = new WeakReference<RasterImage>(image);
        (Name, Origin) = (image.Name, image.Origin);
    }

    public string Name { get; }

    public string? Path => Origin?.Path;

    public int Page => Origin?.Page ?? 1;

    internal ImageOrigin? Origin { get; }

    internal RasterImage? Image => changed ?? (picture.TryGetTarget(out RasterImage? image) ? image : null);
}
