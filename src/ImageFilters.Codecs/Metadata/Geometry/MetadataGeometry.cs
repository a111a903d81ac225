namespace ImageFilters.Codecs;

/// <summary>
/// Applies a picture's geometry to all its metadata. Whatever is counted in pixels or tied to a position follows,
/// or is removed and named.
/// </summary>
internal static class MetadataGeometry
{
    /// <summary>Edits the two documents, and gives the rest of the metadata.</summary>
    /// <param name="metadata">As the file had it.</param>
    /// <param name="exif">Its EXIF.</param>
    /// <param name="xmp">Its XMP.</param>
    /// <param name="geometry">What has been done since.</param>
    /// <param name="removed">Gains the names of what could not follow.</param>
    public static ImageMetadata Apply(
        ImageMetadata metadata, ExifBlock? exif, XmpDocument? xmp, ImageGeometry geometry, List<string> removed)
    {
        // A picture that is written as it was stored keeps its orientation.
        int orientation = geometry.IsTurned || geometry.ReadersTurn != QuarterTurn.None ? 1 : metadata.Orientation ?? 1;
        (double X, double Y)? dpi = metadata.Dpi is { } stored ? geometry.Measure(stored.X, stored.Y) : null;
        if (exif is not null)
        {
            ExifGeometry.Apply(exif, geometry, orientation, dpi, removed);
        }

        if (xmp is not null)
        {
            XmpGeometry.Apply(xmp, geometry, orientation, dpi, removed);
        }

        return !geometry.IsChanged ? metadata : metadata with
        {
            Dpi = dpi,
            PhotoshopResources =
                metadata.PhotoshopResources is { } resources ? PhotoshopGeometry.Apply(resources, geometry, removed) : null,
            NativeBlocks = [.. metadata.NativeBlocks.Where(block => !block.IsTiedToGeometry)],
        };
    }
}
