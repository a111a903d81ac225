using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>The JPEG decoder is held to libjpeg-turbo.</summary>
public class JpegAgreementTests
{
    private static readonly int Files = int.TryParse(Environment.GetEnvironmentVariable("IMAGEFILTERS_ODD_FILES"), out int count) ? count : 150;

    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    [ToolFact("cjpeg", "djpeg")]
    public void UnusualFilesAreReadAsLibjpegDoesAndKeepTheirData() => Assert.All(Enumerable.Range(0, Files), index =>
    {
        (byte[] file, string recipe) = OddJpegs.Make(Photo, new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(index + 1)));
        Exception error = Record.Exception(() =>
        {
            RasterImage expected = OtherDecoders.Djpeg(file), image = Pictures.Decode(file);
            AssertAgrees(expected, image);
            Compare.Same(expected, OtherDecoders.Djpeg(Pictures.Encode(image, ".jpg")));
        });
        Assert.True(error is null, $"{recipe}: {error?.Message}");
    });

    [ToolTheory("cjpeg")]
    [InlineData("-restart 2B")]
    [InlineData("-restart 1 -progressive")]
    [InlineData("-restart 1B -grayscale")]
    public void SpareBytesBeforeRestartsChangeNoPixel(string options)
    {
        byte[] clean = OddJpegs.Cjpeg(Photo, options);
        Compare.Same(Pictures.Decode(clean), Pictures.Decode(OddJpegs.Join(OddJpegs.SpareBytes(OddJpegs.Parse(clean), new PCG(1, 2)))));
    }

    [ToolTheory("cjpeg")]
    [InlineData("-restart 1B")]
    [InlineData("-restart 1B -progressive")]
    public void ALostOrShortIntervalIsAnError(string options)
    {
        byte[] file = OddJpegs.Cjpeg(Photo, options + " -quality 95");
        int[] restarts = [.. Enumerable.Range(0, file.Length - 1).Where(at => file[at] == 0xFF && file[at + 1] is >= 0xD0 and <= 0xD7)];
        Assert.All([(restarts[^5], restarts[^4]), (restarts[^12], restarts[^4]), (restarts[^5] + 4, restarts[^4])], cut =>
            Assert.Throws<ImageException>(() => Pictures.Decode([.. file[..cut.Item1], .. file[cut.Item2..]])));
    }

    [ToolFact("cjpeg")]
    public void ALostScanOrTableIsAnError()
    {
        List<OddJpegs.Part> parts = OddJpegs.Parse(OddJpegs.Cjpeg(Photo, "-progressive"));
        int[] needed = [parts.FindIndex(part => part.Marker == 0xDB), parts.FindIndex(part => part.Marker == 0xDA && part.Payload[^3] > 0)];
        Assert.All(needed, lost => Assert.Equal(
            ImageFault.DamagedImage, Assert.Throws<ImageException>(() => Pictures.Decode(OddJpegs.Join([.. parts.Where((_, index) => index != lost)]))).Fault));
    }

    [ToolFact("djpeg")]
    public void CmykWithoutAdobesSegmentIsStillCmyk()
    {
        byte[] file = OddJpegs.Join(OddJpegs.Parse(Pictures.Bytes("everyday/cmyk.jpg")).FindAll(part => part.Marker != JpegSegment.App14));
        AssertAgrees(OtherDecoders.Djpeg(file), Pictures.Decode(file));
    }

    [ToolTheory("cjpeg")]
    [InlineData("-arithmetic", "arithmetic")]
    public void WhatIsNotReadIsNamed(string options, string name)
    {
        ImageException error = Assert.Throws<ImageException>(() => Pictures.Decode(OddJpegs.Cjpeg(Photo, options)));
        Assert.Equal(ImageFault.UnsupportedFeature, error.Fault);
        Assert.Contains(name, error.Message, StringComparison.Ordinal);
    }

    [ToolTheory("cjpeg", "jpegtran", "djpeg")]
    [InlineData(2, "-flip horizontal")]
    [InlineData(3, "-rotate 180")]
    [InlineData(4, "-flip vertical")]
    [InlineData(5, "-transpose")]
    [InlineData(6, "-rotate 90")]
    [InlineData(7, "-transverse")]
    [InlineData(8, "-rotate 270")]
    public void AnUnchangedPictureIsTurnedWithoutLoss(int orientation, string turn) => Assert.All(["-sample 2x1", "-grayscale -quality 10", "-progressive -restart 5B"], options =>
    {
        byte[] stored = OddJpegs.Cjpeg(Photo, options);
        var exif = new ExifBlock(new TagTree { [TiffField.Orientation] = Tag.OfShorts(orientation) });
        byte[] tagged = [.. stored[..2], .. JpegSegment.Build(JpegSegment.App1, [.. ExifBlock.Prefix, .. exif.ToBytes()]), .. stored[2..]];
        byte[] written = Pictures.Encode(Pictures.Decode(tagged), ".jpg");
        Compare.Same(OtherDecoders.Djpeg(Tools.Run("jpegtran", ["-perfect", .. turn.Split(' ')], stored)), OtherDecoders.Djpeg(written));
        Assert.False(Pictures.Decode(written).Geometry.IsTurned);
    });

    /// <summary>The two round differently, in the transform, in upsampling and in converting colours.</summary>
    private static void AssertAgrees(RasterImage expected, RasterImage actual)
    {
        Assert.Equal(expected.Layout, actual.Layout);
        Assert.InRange(expected.Samples.Zip(actual.Samples).Max(pair => Math.Abs(pair.First - pair.Second)), 0, 4);
    }
}
