using System.Drawing;

namespace ImageFilters.Codecs;

/// <summary>The faces that a camera or a photo manager has marked in a picture's XMP, in the schemas of <see cref="XmpRegions"/>.</summary>
internal static class FaceRegions
{
    private const string IptcHuman = "cv.iptc.org/newscodes/imageregiontype/human";

    /// <summary>In the pixels of the picture as it is now, after any turn, crop or resize.</summary>
    public static List<RectangleF> Of(RasterImage image)
    {
        if (XmpDocument.ParseIfMentions(image.Metadata.Xmp, "Region") is not { } xmp)
        {
            return [];
        }

        XmpRegions.Apply(xmp, image.Geometry, removed: []);
        var whole = new RectangleF(0, 0, image.Width, image.Height);
        return [.. xmp.Properties.SelectMany(FacesIn).Select(InPixels).Where(face => face is { Width: > 0, Height: > 0 })];

        RectangleF InPixels((Box Box, bool IsInPixels) face)
        {
            (double across, double down) = face.IsInPixels ? (1, 1) : (image.Width, image.Height);
            (double left, double top, double width, double height) = face.Box;
            var scaled = new RectangleF((float)(left * across), (float)(top * down), (float)(width * across), (float)(height * down));
            return RectangleF.Intersect(whole, scaled);
        }
    }

    private static IEnumerable<(Box Box, bool IsInPixels)> FacesIn(XmpProperty property) => property.Name.LocalName switch
    {
        // The Metadata Working Group's and ACDSee's: a centre and a size.
        "Regions" =>
            from region in property["RegionList"]?.Items ?? []
            let area = region["Area"] ?? region["DLYArea"] ?? region["ALGArea"]
            where area is not null && region["Type"]?.Text == "Face"
            select (Box.Around(Number(area, "x"), Number(area, "y"), Number(area, "w"), Number(area, "h")), area["unit"]?.Text == "pixel"),

        // Microsoft's, all of which are people: "left, top, width, height".
        "RegionInfo" =>
            from region in property["Regions"]?.Items ?? []
            let sides = Array.ConvertAll(region["Rectangle"]?.Text.Split(',') ?? [], side => XmpProperty.Parse(side) ?? 0)
            where sides.Length == 4
            select (new Box(sides[0], sides[1], sides[2], sides[3]), false),

        // IPTC's rectangles.
        "ImageRegion" =>
            from region in property.Items
            let shape = region["RegionBoundary"]
            where shape is not null && region["rCtype"]?.Text.Contains(IptcHuman, StringComparison.Ordinal) == true
            let box = new Box(Number(shape, "rbX"), Number(shape, "rbY"), Number(shape, "rbW"), Number(shape, "rbH"))
            select (box, shape["rbUnit"]?.Text == "pixel"),
        _ => [],
    };

    private static double Number(XmpProperty structure, string field) => structure[field]?.Number ?? 0;
}
