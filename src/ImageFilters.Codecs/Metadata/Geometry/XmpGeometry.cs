using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>The XMP properties that depend on the geometry.</summary>
internal static class XmpGeometry
{
    private const string CameraRaw = "http://ns.adobe.com/camera-raw-settings/1.0/";

    private static readonly XNamespace Panorama = "http://ns.google.com/photos/1.0/panorama/";

    /// <summary>Drones' and survey cameras' lens models, in pixels or from the picture's corner.</summary>
    private static readonly string[] Calibration =
    [
        "CalibratedFocalLength", "CalibratedOpticalCenterX", "CalibratedOpticalCenterY", "DewarpData",
        "VignettingCenter", "VignettingPolynomial", "PrincipalPoint",
    ];

    /// <summary>
    /// A depth map and a second picture that Google's cameras embed. They are stretched over the picture, so a resize leaves them true.
    /// </summary>
    public static string[] EmbeddedPictures { get; } =
        ["http://ns.google.com/photos/1.0/depthmap/", "http://ns.google.com/photos/1.0/image/", "http://ns.google.com/photos/1.0/focus/"];

    public static void Apply(XmpDocument xmp, ImageGeometry geometry, int orientation, (double X, double Y)? dpi, List<string> removed)
    {
        // Some properties describe the upright picture, which a turn back to the stored one changes.
        if (geometry.IsChanged || geometry.SinceReading().IsChanged)
        {
            XmpRegions.Apply(xmp, geometry, removed);
            FollowPanorama(xmp, geometry.SinceReading(), removed);
        }

        if (geometry.IsChanged)
        {
            FollowFocalPlane(xmp, geometry);
            xmp.Update(XmpDocument.Exif + "SubjectArea", area => FollowSubject(area, geometry, removed));
            xmp.Update(XmpDocument.Exif + "SubjectLocation", point => FollowSubject(point, geometry, removed));
            RemoveWhatCannotFollow(xmp, geometry, removed);
        }

        xmp.Update(XmpDocument.Tiff + "Orientation", property => property.Set(orientation));
        xmp.Update(XmpDocument.Tiff + "ImageWidth", property => property.Set(geometry.Width));
        xmp.Update(XmpDocument.Tiff + "ImageLength", property => property.Set(geometry.Height));
        xmp.Update(XmpDocument.Exif + "PixelXDimension", property => property.Set(geometry.Width));
        xmp.Update(XmpDocument.Exif + "PixelYDimension", property => property.Set(geometry.Height));
        if (dpi is { } resolution)
        {
            xmp.Update(XmpDocument.Tiff + "XResolution", property => property.SetFraction(resolution.X));
            xmp.Update(XmpDocument.Tiff + "YResolution", property => property.SetFraction(resolution.Y));
            xmp.Update(XmpDocument.Tiff + "ResolutionUnit", property => property.Set(2));
        }
    }

    private static void FollowFocalPlane(XmpDocument xmp, ImageGeometry geometry)
    {
        (XmpProperty? across, XmpProperty? down) =
            (xmp[XmpDocument.Exif + "FocalPlaneXResolution"], xmp[XmpDocument.Exif + "FocalPlaneYResolution"]);
        if ((across?.Number ?? down?.Number) is { } either)
        {
            (double x, double y) = geometry.Measure(across?.Number ?? either, down?.Number ?? either);
            across?.SetFraction(x);
            down?.SetFraction(y);
        }
    }

    private static void FollowSubject(XmpProperty subject, ImageGeometry geometry, List<string> removed)
    {
        List<XmpProperty> items = subject.Items;
        if (Box.FollowSubject([.. items.Select(item => item.Number).OfType<double>()], geometry) is { } area && area.Length == items.Count)
        {
            items.Zip(area).ToList().ForEach(pair => pair.First.SetWhole(pair.Second));
        }
        else
        {
            subject.Remove();
            removed.Add("the subject area");
        }
    }

    /// <summary>
    /// The sizes may be those from before an earlier resize, so they are scaled by what they say rather than by the picture's.
    /// </summary>
    private static void FollowPanorama(XmpDocument xmp, ImageGeometry geometry, List<string> removed)
    {
        if (geometry.IsTurned && xmp.Remove(name => name.Namespace == Panorama))
        {
            removed.Add("the panorama's place on the sphere");
        }

        (double left, double top) = geometry.LocateStored(0, 0);
        Follow("Width", "Left", geometry.StoredWidth, left, geometry.Scale.X, geometry.Width);
        Follow("Height", "Top", geometry.StoredHeight, top, geometry.Scale.Y, geometry.Height);

        void Follow(string side, string edge, int before, double cut, double scale, int now)
        {
            XmpProperty? size = xmp[Panorama + $"CroppedAreaImage{side}Pixels"];
            double factor = size?.Number is > 0 and var stated ? scale * before / stated : scale;
            size?.Set(now);
            xmp.Update(Panorama + $"FullPano{side}Pixels", full => full.SetWhole((full.Number ?? 0) * factor));
            xmp.Update(Panorama + $"CroppedArea{edge}Pixels", start => start.SetWhole((start.Number ?? 0) * factor + cut * scale));
            xmp.Remove(name => name == Panorama + $"LargestValidInteriorRect{edge}" && geometry.IsCropped);
            xmp.Remove(name => name == Panorama + $"LargestValidInteriorRect{side}" && geometry.IsCropped);
            xmp.Update(Panorama + $"LargestValidInteriorRect{edge}", start => start.SetWhole((start.Number ?? 0) * factor));
            xmp.Update(Panorama + $"LargestValidInteriorRect{side}", length => length.SetWhole((length.Number ?? 0) * factor));
        }
    }

    private static void RemoveWhatCannotFollow(XmpDocument xmp, ImageGeometry geometry, List<string> removed)
    {
        if (xmp.Remove(name => Calibration.Contains(name.LocalName)))
        {
            removed.Add("the lens calibration");
        }

        if (!geometry.IsTurned && !geometry.IsCropped)
        {
            return;
        }

        // The check of losses names these, as content.
        xmp.RemoveNamespaces(EmbeddedPictures);

        // Settings that have been applied are history; the others are still to be applied, to positions.
        bool IsTrue(string name) => string.Equals(xmp[XName.Get(name, CameraRaw)]?.Text, "True", StringComparison.OrdinalIgnoreCase);
        bool hasCrop = IsTrue("HasCrop");
        if (!IsTrue("AlreadyApplied") && xmp.Remove(name => name.NamespaceName == CameraRaw && IsPositioned(name.LocalName, hasCrop)))
        {
            removed.Add("Camera Raw's crop and local corrections");
        }
    }

    private static bool IsPositioned(string setting, bool hasCrop) =>
        setting.EndsWith("BasedCorrections", StringComparison.Ordinal)
        || setting is "RetouchInfo" or "RetouchAreas" or "RedEyeInfo"
        || (hasCrop && (setting == "HasCrop" || setting.StartsWith("Crop", StringComparison.Ordinal)));
}
