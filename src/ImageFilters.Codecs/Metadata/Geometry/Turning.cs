using Sdcb.SimdCodecs.Abstractions;

namespace ImageFilters.Codecs;

/// <summary>Turns pixels by an EXIF orientation.</summary>
internal static class Turning
{
    public static RasterImage Upright(RasterImage stored, int orientation) =>
        orientation == 1 ? stored : Turn(stored, orientation, new ImageGeometry(stored.Width, stored.Height, orientation));

    /// <summary>A picture that has only been turned, as its file stored it, with the orientation that shows it as it is now.</summary>
    public static RasterImage Back(RasterImage upright)
    {
        ImageGeometry turn = upright.Geometry;
        RasterImage stored = Turn(upright, (int)turn.Turn.Inverse(), new ImageGeometry(turn.StoredWidth, turn.StoredHeight));
        return turn.Turn == turn.ReadersTurn ? stored : stored.WithMetadata(WithOrientation(stored.Metadata, turn.Orientation));
    }

    /// <summary>The source may have had no orientation tag, or no EXIF at all.</summary>
    private static ImageMetadata WithOrientation(ImageMetadata metadata, int orientation)
    {
        ExifBlock exif = ExifBlock.Parse(metadata.Exif) ?? new ExifBlock(new TagTree());
        exif.Main[TiffField.Orientation] = Tag.OfShorts(orientation);
        return metadata with { Orientation = orientation, Exif = exif.ToBytes() };
    }

    private static RasterImage Turn(RasterImage image, int orientation, ImageGeometry result)
    {
        PixelLayout layout = image.Layout with { Width = result.Width, Height = result.Height };
        byte[] samples = layout.Allocate();
        PixelTransform.Orient(
            image.Samples, image.Width, image.Height, image.Layout.RowBytes, layout.ToPixelFormat(),
            (ImageOrientation)orientation, samples, layout.RowBytes);
        return image.WithOriented(layout, samples, result);
    }
}
