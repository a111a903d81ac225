using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>Metadata follows each turn, crop and resize.</summary>
public class GeometryTests
{
    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    public static TheoryData<int> Orientations => [.. Enumerable.Range(1, 8)];

    /// <summary>The region is painted into the pixels, so they show where it must be afterwards.</summary>
    [ToolFact("exiftool")]
    public void RegionsStayOnTheirPixels()
    {
        RasterImage marked = Pictures.Draw(200, 100, 1, (x, y, _) => x is >= 20 and < 60 && y is >= 50 and < 90 ? 255 : 0);
        string regions = RichFiles.Regions.Replace("<rdf:li>20</rdf:li><rdf:li>44</rdf:li><rdf:li>20</rdf:li><rdf:li>24</rdf:li>",
            "<rdf:li>40</rdf:li><rdf:li>70</rdf:li><rdf:li>40</rdf:li><rdf:li>40</rdf:li>", StringComparison.Ordinal);
        RasterImage[] results =
        [
            .. from orientation in Enumerable.Range(1, 8)
               let upright = Pictures.Decode(RichFiles.WithXmp(marked, regions, orientation))
               from turn in (QuarterTurn[])[QuarterTurn.None, QuarterTurn.Left, QuarterTurn.FlipHorizontal]
               select Resized(upright.Crop(4, 6, upright.Width - 24, upright.Height - 28).Turned(turn), 0.5),
        ];
        Assert.All(results.Zip(Tools.ExifTool([.. results.Select(result => Pictures.Encode(result, ".png"))])), pair =>
        {
            (RasterImage result, JsonNode tags) = pair;
            int[] white = [.. Enumerable.Range(0, result.Samples.Length).Where(index => result.Samples[index] > 128)];
            (double left, double right) = (white.Min(index => index % result.Width), white.Max(index => index % result.Width) + 1);
            (double top, double bottom) = (white[0] / result.Width, white[^1] / result.Width + 1);
            double[] corner = [left / result.Width, top / result.Height, (right - left) / result.Width, (bottom - top) / result.Height];
            double[] centre = [corner[0] + corner[2] / 2, corner[1] + corner[3] / 2, corner[2], corner[3]];
            AssertNear(centre, Numbers(tags["RegionInfo"]["RegionList"][0]["Area"], "X", "Y", "W", "H"));
            AssertNear([result.Width, result.Height], Numbers(tags["RegionInfo"]["AppliedToDimensions"], "W", "H"));
            AssertNear(corner, Numbers(tags["RegionInfoMP"]["Regions"][0]["Rectangle"]));
            AssertNear(corner, Numbers(tags["ImageRegion"][0]["RegionBoundary"], "RbX", "RbY", "RbW", "RbH"));
            AssertNear([(left + right) / 2, (top + bottom) / 2, right - left, bottom - top], Numbers(tags["SubjectArea"]), 0.51);
        });
    }

    [ToolFact("exiftool")]
    public void ARegionBecomesTheBoxAroundItsTiltedPixels()
    {
        RasterImage marked = Pictures.Draw(200, 100, 1, (x, y, _) => x is >= 20 and < 60 && y is >= 50 and < 90 ? 0 : 255);
        RasterImage result = new ImageEditor { Rotate = 25, Flip = FlipDirection.Vertical }
            .Apply(Pictures.Decode(RichFiles.WithXmp(marked, RichFiles.Regions, 6)));
        int[] black = [.. Enumerable.Range(0, result.Samples.Length).Where(index => result.Samples[index] < 128)];
        (double left, double right) = (black.Min(index => index % result.Width), black.Max(index => index % result.Width) + 1);
        (double top, double bottom) = (black[0] / result.Width, black[^1] / result.Width + 1);
        AssertNear(
            [left / result.Width, top / result.Height, (right - left) / result.Width, (bottom - top) / result.Height],
            Numbers(Tools.ExifTool(Pictures.Encode(result, ".png"))[0]["RegionInfoMP"]["Regions"][0]["Rectangle"]),
            0.015);
    }

    [Fact]
    public void ARegionThatWasCutAwayDoesNotComeBackInARotationsCorner()
    {
        var request = new WriteRequest();
        RasterImage cropped = Pictures.Decode(RichFiles.WithXmp(Photo, RichFiles.Regions)).Crop(32, 0, 64, 64);
        byte[] written = Pictures.Encode(new ImageEditor { Rotate = 45 }.Apply(cropped), ".jpg", request);
        Assert.Equal(-1, written.AsSpan().IndexOf("Sample"u8));
        Assert.Contains("a face or other region that is no longer in the picture", request.Dropped);
    }

    [Fact]
    public void ATurnedPanoramaLosesItsPlaceAndSaysSo()
    {
        var request = new WriteRequest();
        RasterImage image = Pictures.Decode(RichFiles.WithXmp(Photo, "<GPano:FullPanoWidthPixels>400</GPano:FullPanoWidthPixels>", 6));
        Assert.Equal(-1, Pictures.Encode(image.Turned(QuarterTurn.Left), ".jpg", request).AsSpan().IndexOf("FullPano"u8));
        Assert.Equal(["the panorama's place on the sphere"], request.Dropped);
    }

    [ToolFact("exiftool")]
    public void ARegionThatIsCutAwayIsRemovedAndNamed()
    {
        var request = new WriteRequest();
        byte[] file = Tools.Tagged(RichFiles.WithXmp(Photo, RichFiles.Regions), "-EXIF:SubjectArea=20 44 20 24", "-EXIF:SubjectLocation=70 20");
        JsonNode tags = Tools.ExifTool(Pictures.Encode(Pictures.Decode(file).Crop(50, 10, 40, 20), ".jpg", request))[0];
        Assert.DoesNotContain("\"Sample\"", tags.ToJsonString(), StringComparison.Ordinal);
        Assert.Null(tags["SubjectArea"]);
        AssertNear([20, 10], Numbers(tags["SubjectLocation"]));
        Assert.Equal(["the subject area", "a face or other region that is no longer in the picture"], request.Dropped);
    }

    [ToolFact("exiftool")]
    public void APanoramaKeepsItsPlaceOnTheSphere()
    {
        (string Name, int Before, int After)[] sizes =
        [
            ("CroppedAreaImageWidthPixels", 96, 40), ("CroppedAreaImageHeightPixels", 64, 30), ("FullPanoWidthPixels", 400, 200),
            ("FullPanoHeightPixels", 200, 100), ("CroppedAreaLeftPixels", 100, 55), ("CroppedAreaTopPixels", 60, 32),
        ];
        byte[] file = RichFiles.WithXmp(Photo, string.Concat(sizes.Select(size => $"<GPano:{size.Name}>{size.Before}</GPano:{size.Name}>")));
        JsonNode tags = Tools.ExifTool(Pictures.Encode(Resized(Pictures.Decode(file).Crop(10, 4, 80, 60), 0.5), ".jpg"))[0];
        Assert.All(sizes, size => Assert.Equal(size.After, (int)tags[size.Name]));
    }

    [ToolTheory("exiftool")]
    [InlineData(1, 0)]
    [InlineData(3, 0)]
    [InlineData(6, 0)]
    [InlineData(1, 90)]
    [InlineData(6, 270)]
    [InlineData(1, 20)]
    public void AMapsPixelsKeepTheirCoordinates(int orientation, double degrees)
    {
        // Red and green tell where on the stored picture a pixel was.
        RasterImage places = Pictures.Draw(96, 64, 3, (x, y, channel) => 2 * (channel == 0 ? x : y) + 1);
        RasterImage rotated = new ImageEditor { Rotate = degrees }.Apply(Pictures.Decode(RichFiles.Map(places, orientation)));
        RasterImage result = Resized(rotated.Crop(6, 10, 40, 30), 0.5);
        JsonNode tags = Tools.ExifTool(Pictures.Encode(result, ".tif"))[0];
        (double[] scale, double[] tie, double[] matrix) = (Numbers(tags["PixelScale"]), Numbers(tags["ModelTiePoint"]), Numbers(tags["ModelTransform"]));
        (double i, double j, int[] pixel) = (7.5, 3.5, result.GetPixel(7, 3));
        double[] place = matrix.Length > 0
            ? [matrix[0] * i + matrix[1] * j + matrix[3], matrix[4] * i + matrix[5] * j + matrix[7]]
            : [tie[3] + (i - tie[0]) * scale[0], tie[4] - (j - tie[1]) * scale[1]];

        // A tilted pixel's levels have been rounded, twice, and a level is up to 1.5 metres.
        AssertNear([1000 + 2 * pixel[0] / 2.0, 5000 - 3 * pixel[1] / 2.0], place, degrees % 90 == 0 ? 1e-4 : 1.5);
    }

    [Fact]
    public void APathFollowsATurnAndACrop()
    {
        // One knot, at a quarter across and an eighth down.
        byte[] point = [0, 0x20, 0, 0, 0, 0x40, 0, 0];
        byte[] resources = PhotoshopResources.Join([new(2000, new byte[2], (byte[])[0, 1, .. point, .. point, .. point]), new(0x0408, new byte[2], new byte[21])]);
        byte[] exif = new ExifBlock(new TagTree { [TiffField.Orientation] = Tag.OfShorts(6) }).ToBytes();
        RasterImage upright = Pictures.Decode(RichFiles.Jpeg(Photo, new ImageMetadata { PhotoshopResources = resources, Exif = exif }));
        var request = new WriteRequest();
        byte[] written = Pictures.Decode(Pictures.Encode(upright.Crop(0, 0, 64, 48), ".tif", request)).Metadata.PhotoshopResources;
        byte[] moved = [0, 0x80, 0, 0, 0, 0xE0, 0, 0];
        Assert.Equal([0, 1, .. moved, .. moved, .. moved], Assert.Single(PhotoshopResources.Parse(written, out _)).Data.ToArray());
        Assert.Equal(["Photoshop's guides, slices or markers"], request.Dropped);
    }

    [Fact]
    public void WhatCannotFollowACropIsRemovedAndNamed()
    {
        RasterImage image = Pictures.Decode(RichFiles.WithXmp(Photo, "<GDepth:Data>AAAA</GDepth:Data><crs:HasCrop>True</crs:HasCrop><crs:CropTop>0.1</crs:CropTop>"));
        (WriteRequest resized, WriteRequest cropped) = (new(), new());
        Assert.Equal(3, XmpDocument.Parse(Pictures.Decode(Pictures.Encode(Resized(image, 0.5), ".jpg", resized)).Metadata.Xmp).Properties.Count);
        Assert.Empty(XmpDocument.Parse(Pictures.Decode(Pictures.Encode(image.Crop(1, 1, 9, 9), ".jpg", cropped)).Metadata.Xmp).Properties);
        Assert.Empty(resized.Dropped);
        Assert.Equal(["Camera Raw's crop and local corrections", "the depth map or second picture in its XMP"], cropped.Dropped);
        Assert.Equal(["the depth map or second picture in its XMP"], cropped.LostContent);
    }

    [Theory]
    [MemberData(nameof(Orientations))]
    public void TurningBackGivesTheStoredPicture(int orientation) => Compare.Same(Photo, Turning.Back(Turning.Upright(Photo, orientation)));

    private static RasterImage Resized(RasterImage image, double scale) =>
        StandardResizer.Resize(image, image.Layout with { Width = (int)(image.Width * scale), Height = (int)(image.Height * scale) }, "Box");

    private static double[] Numbers(JsonNode node, params string[] fields) => fields.Length > 0
        ? [.. fields.SelectMany(field => Numbers(node[field]))]
        : [.. (node?.ToJsonString() ?? "").Split([' ', ',', '"', '[', ']'], StringSplitOptions.RemoveEmptyEntries).Select(text => XmpProperty.Parse(text).Value)];

    private static void AssertNear(double[] expected, double[] actual, double tolerance = 1e-4) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);
}
