using System.Drawing;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>What an edit makes of pixels, and of a JPEG's data.</summary>
public class EditTests
{
    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    /// <summary>What each EXIF orientation asks for, from 2 on.</summary>
    private static readonly string[] Uprighting =
        ["-flip horizontal", "-rotate 180", "-flip vertical", "-transpose", "-rotate 90", "-transverse", "-rotate 270"];

    private static readonly (ImageEditor Editor, string Jpegtran)[] Turns =
    [
        (new() { Rotate = 90 }, "-rotate 90"),
        (new() { Rotate = 540 }, "-rotate 180"),
        (new() { Rotate = -90 }, "-rotate 270"),
        (new() { Flip = FlipDirection.Horizontal }, "-flip horizontal"),
        (new() { Flip = FlipDirection.Vertical }, "-flip vertical"),
        (new() { Rotate = 90, Flip = FlipDirection.Horizontal }, "-transpose"),
        (new() { Rotate = 90, Flip = FlipDirection.Vertical }, "-transverse"),
    ];

    [ToolTheory("cjpeg", "jpegtran", "djpeg")]
    [InlineData(1, "-sample 2x2")]
    [InlineData(2, "-sample 2x1")]
    [InlineData(3, "-grayscale")]
    [InlineData(4, "-progressive")]
    [InlineData(5, "-sample 1x1")]
    [InlineData(6, "-sample 2x1")]
    [InlineData(7, "-restart 1")]
    [InlineData(8, "-sample 1x2")]
    public void ATurnOfAJpegIsLosslessOnceAndTwice(int orientation, string options)
    {
        byte[] stored = OddJpegs.Cjpeg(Photo, options);
        byte[] upright = orientation == 1 ? stored : Jpegtran(stored, Uprighting[orientation - 2]);
        var exif = new ExifBlock(new TagTree { [TiffField.Orientation] = Tag.OfShorts(orientation) });
        RasterImage image = Pictures.Decode(
            [.. stored[..2], .. JpegSegment.Build(JpegSegment.App1, [.. ExifBlock.Prefix, .. exif.ToBytes()]), .. stored[2..]]);
        Assert.All(Turns.Index(), turn =>
        {
            (RasterImage once, byte[] expected) = (turn.Item.Editor.Apply(image), Jpegtran(upright, turn.Item.Jpegtran));
            AssertWrittenAs(expected, once);
            Assert.True(once.Changed);

            (ImageEditor editor, string jpegtran) = Turns[(turn.Index + orientation) % Turns.Length];
            AssertWrittenAs(Jpegtran(expected, jpegtran), editor.Apply(once));
        });

        static void AssertWrittenAs(byte[] expected, RasterImage result)
        {
            byte[] written = Pictures.Encode(result, ".jpg");
            Compare.Same(OtherDecoders.Djpeg(expected), OtherDecoders.Djpeg(written));
            Assert.Equal(1, ExifBlock.Parse(Pictures.Decode(written).Metadata.Exif).Orientation);
        }
    }

    /// <summary>Only the width is a whole number of blocks, so only it can be mirrored without loss.</summary>
    [ToolFact("cjpeg", "jpegtran", "djpeg")]
    public void WhereBlocksDoNotAllowItNothingIsTrimmed()
    {
        byte[] stored = OddJpegs.Cjpeg(Photo.Crop(0, 0, 96, 61), "-sample 2x2");
        RasterImage image = Pictures.Decode(stored);
        byte[] left = Pictures.Encode(new ImageEditor { Rotate = 270 }.Apply(image), ".jpg");
        Compare.Same(OtherDecoders.Djpeg(Jpegtran(stored, "-rotate 270")), OtherDecoders.Djpeg(left));

        RasterImage right = new ImageEditor { Rotate = 90 }.Apply(image);
        Assert.InRange(Compare.Psnr(right, OtherDecoders.Djpeg(Pictures.Encode(right, ".jpg"))), 34, 60);
    }

    [ToolTheory("exiftool")]
    [InlineData(90, 6)]
    [InlineData(180, 3)]
    public void AGainMapOutlastsATurnByTheOrientationTagAndNotATilt(int degrees, int orientation)
    {
        byte[] map = Pictures.Encode(Pictures.Draw(24, 16, 1, (x, _, _) => 10 * x), ".jpg");
        byte[] xmp = RichFiles.Packet("", """xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0" """);
        RasterImage image = Pictures.Decode([.. RichFiles.Jpeg(Photo, new ImageMetadata { Xmp = xmp }), .. map]);
        (WriteRequest turning, WriteRequest tilting) = (new(), new());
        RasterImage turned = new ImageEditor { Rotate = degrees }.Apply(image);
        byte[] written = Pictures.Encode(turned, ".jpg", turning);
        JsonNode tags = Tools.ExifTool(written)[0];
        Assert.Equal((orientation, 96), ((int)tags["Orientation"], (int)tags["ImageWidth"]));
        Assert.Equal(map, written[^map.Length..]);
        Assert.Empty(turning.Dropped);
        Compare.Same(turned, Pictures.Decode(written));

        byte[] tilted = Pictures.Encode(new ImageEditor { Rotate = degrees + 1 }.Apply(image), ".jpg", tilting);
        Assert.Equal(-1, tilted.AsSpan().IndexOf(map));
        Assert.Single(tilting.LostContent);
    }

    [Fact]
    public void OneEditIsItsStepsInOrder() => Property.ForPictures((image, random) =>
    {
        double degrees = image.Width > 100 ? 91 : random.Between(-400, 400);
        RasterImage rotated = new ImageEditor { Rotate = degrees }.Apply(image);
        var part = new Rectangle(rotated.Width / 3, 0, (rotated.Width + 1) / 2, (rotated.Height + 1) / 2);
        RasterImage steps = rotated.Turned(QuarterTurn.FlipVertical).Crop(part.X, part.Y, part.Width, part.Height);
        RasterImage result = new ImageEditor { Rotate = degrees, Flip = FlipDirection.Vertical, Crop = part }.Apply(image);
        (Grid expected, Grid actual) = (RotationTwin.Premultiplied(steps), RotationTwin.Premultiplied(result));
        Assert.Equal(steps.Layout, result.Layout);
        Assert.All(Enumerable.Range(0, part.Width * part.Height), at =>
            Assert.Equal(expected[at % part.Width, at / part.Width], actual[at % part.Width, at / part.Width], 1.5));
    });

    [Fact]
    public void GreyIsTheLumaWithAlphaAsItWas() => Property.ForPictures((image, _) =>
    {
        RasterImage grey = new ImageEditor { Grayscale = true }.Apply(image);
        var source = Grid.Of(image);
        Compare.ToTwin(source.Plane((x, y) => source.Rgb(x, y).Zip([0.299, 0.587, 0.114], (level, weight) => level * weight).Sum()), grey);
        Assert.Equal((image.HasAlpha, image.BitDepth, image.Channels > 2), (grey.HasAlpha, grey.BitDepth, grey.Changed));
        if (image.HasAlpha)
        {
            Assert.Equal(image.GetSamples().Chunk(image.Channels).Select(pixel => pixel[^1]), grey.GetSamples().Chunk(2).Select(pixel => pixel[1]));
        }
    });

    /// <summary>On paper the disc is round, so it is the same ellipse of pixels at any angle.</summary>
    [Fact]
    public void AFaxsOblongPixelsAreRotatedAsOnPaper()
    {
        RasterImage disc = Pictures.Draw(200, 100, 1, (x, y, _) => double.Hypot(x - 99.5, 2 * (y - 49.5)) < 80 ? 0 : 255)
            .WithMetadata(new ImageMetadata { Dpi = (200, 100), Encoding = new SourceEncoding("TIFF") { BitDepth = 1 } });
        RasterImage result = new ImageEditor { Rotate = 30 }.Apply(disc);
        int[] black = [.. Enumerable.Range(0, result.Samples.Length).Where(index => result.Samples[index] == 0)];
        Assert.True(result.IsBlackAndWhite());
        Assert.InRange(black.Max(index => index % result.Width) - black.Min(index => index % result.Width), 158, 161);
        Assert.InRange(black[^1] / result.Width - black[0] / result.Width, 78, 81);
        Assert.Equal((200, 100), result.Geometry.Measure(200, 100));
    }

    [Fact]
    public void AnEditThatChangesNothingKeepsTheFilesData()
    {
        RasterImage image = Pictures.Load("everyday/grey.jpg");
        RasterImage result = new ImageEditor { Rotate = -360, Crop = new Rectangle(0, 0, image.Width, image.Height), Grayscale = true }.Apply(image);
        Assert.False(result.Changed);
        Assert.Equal(Pictures.Encode(image, ".jpg"), Pictures.Encode(result, ".jpg"));
    }

    [Fact]
    public void BadOptionsAndCropsAreRefused()
    {
        ImageEditor[] bad = [new() { Rotate = double.NaN }, new() { Flip = (FlipDirection)2 }, new() { Crop = new Rectangle(-1, 0, 5, 5) }];
        Assert.All(bad, editor => Assert.Throws<ArgumentOutOfRangeException>(() => editor.Apply(Photo)));
        Assert.Equal(ImageFault.SizeMismatch, FaultOf(new() { Crop = new Rectangle(int.MaxValue, 0, int.MaxValue, 1) }, Photo));
        Assert.Equal(ImageFault.ImageTooLarge, FaultOf(new() { Rotate = 45 }, RasterImage.FromSamples(40000, 1, 1, new byte[40000])));

        static ImageFault FaultOf(ImageEditor editor, RasterImage image) => Assert.Throws<ImageException>(() => editor.Apply(image)).Fault;
    }

    private static byte[] Jpegtran(byte[] jpeg, string options) => Tools.Run("jpegtran", ["-perfect", .. options.Split(' ')], jpeg);
}
