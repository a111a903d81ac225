using Sdcb.SimdCodecs.Abstractions;

namespace ImageFilters.Codecs;

/// <summary>Turns pixels by an EXIF orientation.</summary>
internal static class Turning
{
    public static RasterImage Upright(RasterImage stored, int orientation) =>
        orientation == 1 ? stored : Turn(stored, orientation, new ImageGeometry(stored.Width, stored.Height, orientation));

    /// <summary>A picture that has only been turned, as its file stored it.</summary>
    public static RasterImage Back(RasterImage upright)
    {
        ImageGeometry turn = upright.Geometry;
        int inverse = turn.Orientation switch { 6 => 8, 8 => 6, var itself => itself };
        return Turn(upright, inverse, new ImageGeometry(turn.StoredWidth, turn.StoredHeight));
    }

    private static RasterImage Turn(RasterImage image, int orientation, ImageGeometry result)
    {
        PixelLayout layout = image.Layout with { Width = result.Width, Height = result.Height };
        byte[] samples = layout.Allocate();
        PixelTransform.Orient(
            image.Samples, image.Width, image.Height, image.Layout.RowBytes, layout.ToPixelFormat(), (ImageOrientation)orientation, samples, layout.RowBytes);
        return image.WithTurned(layout, samples, result);
    }
}
