using System.Drawing;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class WritingTests
{
    [Fact]
    public void PngAndTiffHoldEveryLayout() => Property.ForPictures((image, _) =>
    {
        Assert.Equal(OtherDecoders.AsRgba64(image), OtherDecoders.AsRgba64(OtherDecoders.ImageSharp(Pictures.Encode(image, ".png"))));
        Compare.Same(image, OtherDecoders.LibTiffSamples(Pictures.Encode(image, ".tif")));
        Assert.All([".png", ".tif"], extension => Compare.Same(image, Pictures.Decode(Pictures.Encode(image, extension))));
    });

    [ToolTheory("jpegtran")]
    [InlineData(300, 200, 8, 1.005)]
    [InlineData(2400, 1700, 0, 1.005)]
    [InlineData(2400, 1700, 8, 1.03)]
    [InlineData(65500, 62, 0, 1.005)]
    public void AJpegIsAboutAsSmallAsItsBestHuffmanTablesMakeIt(int width, int height, double noise, double mostRatio)
    {
        RasterImage waves = Pictures.Draw(width, height, 1, (x, y, _) => 128 + 90 * Math.Sin(x / 17.0) * Math.Cos(y / 23.0));
        RasterImage image = new Degradation { Sigma = noise }.Apply(waves);
        byte[] file = Pictures.Encode(image, ".jpg");
        Assert.InRange(file.Length, 0, mostRatio * Tools.Run("jpegtran", ["-optimize"], file).Length);
        Assert.InRange(Compare.Psnr(image, Pictures.Decode(file)), 33, 99);
    }

    [Theory]
    [InlineData(".bmp")]
    [InlineData(".webp")]
    public void SixteenBitsAreRoundedToEight(string extension)
    {
        RasterImage deep = Pictures.Load("everyday/deep.png");
        Assert.Equal(OtherDecoders.AsRgba64(Grid.Of(deep).ToImage(8)), OtherDecoders.AsRgba64(OtherDecoders.ImageSharp(Pictures.Encode(deep, extension))));
    }

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".bmp")]
    public void GreyStaysGrey(string extension) => Assert.Equal(1, Pictures.Decode(Pictures.Encode(Pictures.Load("everyday/grey.jpg"), extension)).Channels);

    [Fact]
    public void TransparencyIsFlattenedOnTheBackground()
    {
        RasterImage grey = RasterImage.FromSamples(3, 1, 2, [100, 0, 100, 51, 100, 255]);
        ushort[] Flattened(WriteRequest request) => Grid.Of(OtherDecoders.ImageSharp(Pictures.Encode(grey, ".bmp", request))).ToImage(8).GetSamples();
        Assert.Equal([255, 255, 255, 224, 224, 224, 100, 100, 100], Flattened(new WriteRequest()));
        Assert.Equal([255, 0, 0, 224, 20, 20, 100, 100, 100], Flattened(new WriteRequest { Background = Color.Red }));
        Assert.Equal(Pictures.Encode(Pictures.Load("everyday/cutout-on-black.png"), ".jpg"), Pictures.Encode(Pictures.Load("everyday/cutout-on-white.png"), ".jpg"));
    }

    [Fact]
    public void LosslessWebpStaysSoUnlessAQualityIsGiven()
    {
        RasterImage image = Pictures.Load("everyday/lossless.webp");
        Assert.Equal(double.PositiveInfinity, Compare.Psnr(image, OtherDecoders.ImageSharp(Pictures.Encode(image, ".webp"))));
        Assert.InRange(Compare.Psnr(image, OtherDecoders.ImageSharp(Pictures.Encode(image, ".webp", new WriteRequest { Quality = 80 }))), 30, 50);
    }

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".png")]
    [InlineData(".tif")]
    [InlineData(".webp")]
    [InlineData(".bmp")]
    public void ALargeProfileAndTheInPlaceMarkSurvive(string extension)
    {
        byte[] profile = new byte[150_000];
        new Random(1).NextBytes(profile);
        RasterImage image = Pictures.Load("everyday/plain.png").WithMetadata(new ImageMetadata { IccProfile = profile });
        byte[] marked = Pictures.Encode(image, extension, new WriteRequest { MarksResult = true });
        Assert.Equal(profile, Pictures.Decode(marked).Metadata.IccProfile);
        Assert.True(Pictures.IsMarked(marked));
        Assert.False(Pictures.IsMarked(Pictures.Encode(Pictures.Decode(marked), extension)));
    }

    [Theory]
    [InlineData(".webp", "IPTC")]
    [InlineData(".bmp", "EXIF XMP IPTC")]
    [InlineData(".png", "")]
    public void WhatHasNoPlaceIsNamed(string extension, string dropped)
    {
        var request = new WriteRequest();
        Pictures.Encode(Pictures.Load("everyday/phone.jpg"), extension, request);
        Assert.Equal(dropped, string.Join(' ', request.Dropped));
    }

    [Theory]
    [InlineData("reported/q60.jpg", ".jpg")]
    [InlineData("everyday/progressive.jpg", ".jpg")]
    [InlineData("everyday/profile.webp", ".webp")]
    public void UnchangedPixelsKeepTheirCompressedData(string source, string extension)
    {
        byte[] file = Pictures.Bytes(source);
        RasterImage image = Pictures.Decode(file), untouched = image.WithSamples(image.Layout, [.. image.Samples]).After(new ImageStep("Nothing", new StepWords("nothing", $"Did nothing.")));
        byte[] written = Pictures.Encode(untouched, extension, new WriteRequest { StripMetadata = true });
        Compare.Same(OtherDecoders.ImageSharp(file), OtherDecoders.ImageSharp(written));
        Assert.InRange(written.Length, 0, file.Length + 32);
        Assert.NotEqual(image.Samples, Pictures.Decode(Pictures.Encode(image, extension, new WriteRequest { Quality = 30 })).Samples);
    }

    [Fact]
    public void AWebpThatCouldNotBeReadBackIsNotWritten()
    {
        var large = new RasterImage(new PixelLayout(9000, 8000, 1, 8), []);
        Assert.Contains("67 megapixels", Assert.Throws<ImageException>(() => Pictures.Encode(large, ".webp")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void APictureTooWideForItsFormatIsRefused() => Assert.Equal(
        ImageFault.ImageTooLarge, Assert.Throws<ImageException>(() => Pictures.Encode(RasterImage.FromSamples(16384, 1, 1, new byte[16384]), ".webp")).Fault);
}
