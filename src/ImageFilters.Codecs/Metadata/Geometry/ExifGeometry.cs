namespace ImageFilters.Codecs;

/// <summary>The tags of EXIF and TIFF that depend on the geometry.</summary>
internal static class ExifGeometry
{
    public static void Apply(ExifBlock exif, ImageGeometry geometry, int orientation, (double X, double Y)? dpi, List<string> removed)
    {
        TagTree main = exif.Main, details = exif.Details ?? new TagTree();
        if (geometry.IsChanged)
        {
            // TIFF/EP has the camera's tags in the first directory, under numbers of its own.
            FollowFocalPlane(details, TiffField.FocalPlaneXResolution, TiffField.FocalPlaneYResolution, geometry);
            FollowFocalPlane(main, (TiffField)37390, (TiffField)37391, geometry);
            FollowSubject(details, TiffField.SubjectArea, geometry, removed);
            FollowSubject(details, TiffField.SubjectLocation, geometry, removed);
            FollowSubject(main, TiffField.SubjectArea, geometry, removed);
            GeoTiffGeometry.Apply(main, geometry, removed);
            FollowPosition(main, geometry, removed);
            if (main.Remove(TiffField.WangAnnotations, TiffField.ClipPath))
            {
                removed.Add("the TIFF's annotations or clipping path");
            }
        }

        main.Update(TiffField.Orientation, Tag.OfShorts(orientation));
        main.Update(TiffField.Width, Tag.OfLongs(geometry.Width));
        main.Update(TiffField.Height, Tag.OfLongs(geometry.Height));
        details.Update(TiffField.PixelXDimension, Tag.OfLongs(geometry.Width));
        details.Update(TiffField.PixelYDimension, Tag.OfLongs(geometry.Height));
        if (dpi is { } resolution && main[TiffField.XResolution] is not null)
        {
            exif.SetDpi(resolution);
        }
    }

    /// <summary>Pixels a unit of the sensor's length. With the size they give the sensor's, and so the 35 mm equivalent.</summary>
    private static void FollowFocalPlane(TagTree tags, TiffField acrossField, TiffField downField, ImageGeometry geometry)
    {
        (double? across, double? down) = (tags[acrossField]?.Real(), tags[downField]?.Real());
        if ((across ?? down) is { } either)
        {
            (double x, double y) = geometry.Measure(across ?? either, down ?? either);
            tags.Update(acrossField, Tag.OfFraction(x));
            tags.Update(downField, Tag.OfFraction(y));
        }
    }

    private static void FollowSubject(TagTree tags, TiffField field, ImageGeometry geometry, List<string> removed)
    {
        if (tags[field] is not { } tag)
        {
            return;
        }

        long[]? area =
            Box.FollowSubject(tag.Reals(), geometry)?.Select(value => (long)Math.Round(value, MidpointRounding.AwayFromZero)).ToArray();
        tags[field] = area is not null && area.All(value => value is >= 0 and <= ushort.MaxValue) ? Tag.OfShorts(area) : null;
        if (tags[field] is null)
        {
            removed.Add("the subject area");
        }
    }

    /// <summary>The picture's position on a page.</summary>
    private static void FollowPosition(TagTree tags, ImageGeometry geometry, List<string> removed)
    {
        bool isPlaced = tags[TiffField.XPosition]?.Real() > 0 || tags[TiffField.YPosition]?.Real() > 0;
        if (isPlaced && (geometry.IsTurned || geometry.IsCropped))
        {
            tags.Remove(TiffField.XPosition, TiffField.YPosition);
            removed.Add("the position on the page");
        }
    }
}
