namespace ImageFilters;

/// <summary>Stands for a picture. One that is as its file has it can be read again, so 50,000 such handles hold no pixels.</summary>
internal sealed class ImageHandle(RasterImage image)
{
    private readonly RasterImage? irreplaceable = image.Origin is null || image.History.Count > 0 ? image : null;
    private readonly WeakReference<RasterImage> picture = new(image);

    /// <summary>Null once the picture has to be read again.</summary>
    public RasterImage? Image => irreplaceable ?? (picture.TryGetTarget(out RasterImage? alive) ? alive : null);
}
