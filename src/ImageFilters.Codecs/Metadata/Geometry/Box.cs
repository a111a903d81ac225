namespace ImageFilters.Codecs;

/// <summary>A region of a picture, in shares of its width and height. A point is a box of no size.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public (double X, double Y) Centre => (Left + Width / 2, Top + Height / 2);

    public static Box Around(double x, double y, double width, double height) => new(x - width / 2, y - height / 2, width, height);

    /// <summary>The upright box around where the region is now: the part of it that a crop has left, or null if that is none.</summary>
    public Box? Follow(ImageGeometry geometry)
    {
        if (!geometry.IsCropped)
        {
            return Moved(geometry.MapOfShares);
        }

        (double left, double top, double right, double bottom) = geometry.Kept;
        (double across, double down) = (geometry.StoredWidth, geometry.StoredHeight);
        return Within(left / across, top / down, right / across, bottom / down)?.Moved(geometry.MapOfShares).Within(0, 0, 1, 1);
    }

    /// <summary>
    /// EXIF's subject area, in pixels: a centre, then a diameter, or a width and a height, or nothing. Null if a crop has cut it away.
    /// </summary>
    public static double[]? FollowSubject(double[] area, ImageGeometry geometry)
    {
        if (area.Length is < 2 or > 4)
        {
            return null;
        }

        (double width, double height) = area.Length == 4 ? (area[2], area[3]) : (0, 0);
        (double across, double down) = (geometry.StoredWidth, geometry.StoredHeight);
        if (Around(area[0] / across, area[1] / down, width / across, height / down).Follow(geometry) is not { } box)
        {
            return null;
        }

        double[] size = area.Length == 3 ? [area[2] * geometry.Scale.X] : [box.Width * geometry.Width, box.Height * geometry.Height];
        return [box.Centre.X * geometry.Width, box.Centre.Y * geometry.Height, .. size[..(area.Length - 2)]];
    }

    private Box Moved(Homography map)
    {
        (double left, double top, double right, double bottom) = map.Bounds(Left, Top, Width, Height);
        return new Box(left, top, right - left, bottom - top);
    }

    /// <summary>A point on the edge stays, whichever way it was rounded.</summary>
    private Box? Within(double left, double top, double right, double bottom)
    {
        const double Rounding = 1e-9;
        (left, top) = (Math.Max(left, Left), Math.Max(top, Top));
        (double width, double height) = (Math.Min(right, Left + Width) - left, Math.Min(bottom, Top + Height) - top);
        return width > -Rounding && height > -Rounding ? new Box(left, top, Math.Max(width, 0), Math.Max(height, 0)) : null;
    }
}
