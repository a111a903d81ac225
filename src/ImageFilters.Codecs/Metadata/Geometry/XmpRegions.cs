using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>Faces and other regions, in the four schemas that photo managers write. A region that a crop has cut away is removed.</summary>
internal static class XmpRegions
{
    private static readonly XName Mwg = XName.Get("Regions", "http://www.metadataworkinggroup.com/schemas/regions/");
    private static readonly XName AcdSee = XName.Get("Regions", "http://ns.acdsee.com/regions/");
    private static readonly XName Iptc = XName.Get("ImageRegion", "http://iptc.org/std/Iptc4xmpExt/2008-02-29/");

    public static void Apply(XmpDocument xmp, ImageGeometry geometry, List<string> removed)
    {
        foreach (XmpProperty property in xmp.Properties)
        {
            if (property.Name == Mwg || property.Name == AcdSee)
            {
                ImageGeometry applied = FollowDimensions(property["AppliedToDimensions"], geometry);
                Keep(property["RegionList"], region => region.Fields.Where(IsArea).ToList().TrueForAll(area => FollowArea(area, applied)));
            }
            else if (property.Name.LocalName == "RegionInfo"
                && property.Name.NamespaceName.Contains("ns.microsoft.com/photo/", StringComparison.Ordinal))
            {
                Keep(property["Regions"], region => region["Rectangle"] is not { } rectangle || FollowRectangle(rectangle, geometry));
            }
            else if (property.Name == Iptc)
            {
                Keep(property, region => region["RegionBoundary"] is not { } boundary || FollowBoundary(boundary, geometry));
            }
        }

        static bool IsArea(XmpProperty field) => field.Name.LocalName is "Area" or "DLYArea" or "ALGArea";

        void Keep(XmpProperty? list, Func<XmpProperty, bool> follows)
        {
            foreach (XmpProperty region in list?.Items.FindAll(region => !follows(region)) ?? [])
            {
                region.Remove();
                removed.Add("a face or other region that is no longer in the picture");
            }
        }
    }

    /// <summary>
    /// Regions belong to the stored picture. Some programs give them for the upright one, which their dimensions then show.
    /// </summary>
    private static ImageGeometry FollowDimensions(XmpProperty? dimensions, ImageGeometry geometry)
    {
        double shape = (dimensions?["w"]?.Number - dimensions?["h"]?.Number) ?? 0;
        dimensions?["w"]?.Set(geometry.Width);
        dimensions?["h"]?.Set(geometry.Height);
        bool isForUpright = geometry.ReadersTurn.SwapsSides() && shape * (geometry.StoredWidth - geometry.StoredHeight) < 0;
        return isForUpright ? geometry.SinceReading() : geometry;
    }

    /// <summary>A centre, with a width and a height, a diameter in shares of the shorter side, or neither.</summary>
    private static bool FollowArea(XmpProperty area, ImageGeometry geometry)
    {
        var unit = new Unit(area["unit"]?.Text == "pixel", geometry);
        var before = Box.Around(area["x"]?.Number ?? 0, area["y"]?.Number ?? 0, area["w"]?.Number ?? 0, area["h"]?.Number ?? 0);
        if (unit.Follow(before) is not { } box)
        {
            return false;
        }

        area["x"]?.Set(box.Centre.X);
        area["y"]?.Set(box.Centre.Y);
        area["w"]?.Set(box.Width);
        area["h"]?.Set(box.Height);
        double sides =
            unit.IsPixel ? 1 : (double)Math.Min(geometry.StoredWidth, geometry.StoredHeight) / Math.Min(geometry.Width, geometry.Height);
        area["d"]?.Set((area["d"]?.Number ?? 0) * geometry.Scale.X * sides);
        return true;
    }

    /// <summary>Microsoft's: "left, top, width, height".</summary>
    private static bool FollowRectangle(XmpProperty rectangle, ImageGeometry geometry)
    {
        if (Array.ConvertAll(rectangle.Text.Split(','), XmpProperty.Parse) is not [{ } left, { } top, { } width, { } height]
            || new Box(left, top, width, height).Follow(geometry) is not { } box)
        {
            return false;
        }

        rectangle.Text = string.Join(", ", ((double[])[box.Left, box.Top, box.Width, box.Height]).Select(XmpProperty.Format));
        return true;
    }

    /// <summary>IPTC's: a rectangle by its corner, a circle whose radius is a share of the width, or a polygon.</summary>
    private static bool FollowBoundary(XmpProperty boundary, ImageGeometry geometry)
    {
        var unit = new Unit(boundary["rbUnit"]?.Text == "pixel", geometry);
        double sides = unit.IsPixel ? 1 : (double)geometry.StoredWidth / geometry.Width;
        boundary["rbRx"]?.Set((boundary["rbRx"]?.Number ?? 0) * geometry.Scale.X * sides);
        return (boundary["rbVertices"]?.Items ?? [boundary]).TrueForAll(shape =>
        {
            var before =
                new Box(shape["rbX"]?.Number ?? 0, shape["rbY"]?.Number ?? 0, shape["rbW"]?.Number ?? 0, shape["rbH"]?.Number ?? 0);
            if (unit.Follow(before) is not { } box)
            {
                return false;
            }

            shape["rbX"]?.Set(box.Left);
            shape["rbY"]?.Set(box.Top);
            shape["rbW"]?.Set(box.Width);
            shape["rbH"]?.Set(box.Height);
            return true;
        });
    }

    /// <summary>Whether a region is counted in pixels or in shares.</summary>
    private sealed record Unit(bool IsPixel, ImageGeometry Geometry)
    {
        public Box? Follow(Box box)
        {
            if (!IsPixel)
            {
                return box.Follow(Geometry);
            }

            Box? shares = Times(box, 1.0 / Geometry.StoredWidth, 1.0 / Geometry.StoredHeight).Follow(Geometry);
            return shares is { } found ? Times(found, Geometry.Width, Geometry.Height) : null;
        }

        private static Box Times(Box box, double across, double down) =>
            new(box.Left * across, box.Top * down, box.Width * across, box.Height * down);
    }
}
