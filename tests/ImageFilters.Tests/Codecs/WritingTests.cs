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
        byte[] marked = Pictures.Encode(image, extension, new WriteRequest { MarkInPlace = true });
        Assert.Equal(profile, Pictures.Decode(marked).Metadata.IccProfile);

        static bool IsMarked(byte[] file) => ImageReader.Open(new MemoryStream(file), 1, default).File.IsMarkedInPlace;
        Assert.True(IsMarked(marked));
        Assert.False(IsMarked(Pictures.Encode(Pictures.Decode(marked), extension)));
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

    [Fact]
    public void APictureTooWideForItsFormatIsRefused() => Assert.Equal(
        ImageFault.ImageTooLarge, Assert.Throws<ImageException>(() => Pictures.Encode(RasterImage.FromSamples(16384, 1, 1, new byte[16384]), ".webp")).Fault);
}
