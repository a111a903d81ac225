using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class MaxBytesTests
{
    private static readonly RasterImage Phone = Pictures.Load("everyday/phone.jpg").Crop(0, 0, 90, 60);

    [Theory]
    [InlineData(".jpg", 4600)]
    [InlineData(".jpg", 6500)]
    [InlineData(".webp", 4600)]
    public void TheHighestQualityThatFitsIsChosen(string extension, int most)
    {
        var request = new WriteRequest { MaxBytes = most };
        byte[] file = Pictures.Encode(Phone, extension, request);
        Assert.InRange(file.Length, 1, most);
        Assert.Equal(Pictures.Encode(Phone, extension, new WriteRequest { Quality = request.ChosenQuality }), file);
        Assert.InRange(Pictures.Encode(Phone, extension, new WriteRequest { Quality = request.ChosenQuality + 1 }).Length, most + 1, int.MaxValue);
    }

    [Fact]
    public void ASmoothPictureTakesLittleRoom()
    {
        var request = new WriteRequest { MaxBytes = 150 * 1024, Quality = 75 };
        Pictures.Encode(Pictures.Load("reported/smooth-12mp.jpg"), ".jpg", request);
        Assert.Equal(75, request.ChosenQuality);
    }

    [Theory]
    [InlineData(null, 95)]
    [InlineData(70, 70)]
    public void AQualityIsTheCeiling(int? quality, int expected) =>
        Assert.Equal(expected, Pictures.Decode(Pictures.Encode(Phone, ".jpg", new WriteRequest { Quality = quality, MaxBytes = 1 << 20 })).Info.JpegQuality);

    [Theory]
    [InlineData("reported/q60.jpg", ".jpg")]
    [InlineData("everyday/profile.webp", ".webp")]
    [InlineData("everyday/plain.png", ".webp")]
    [InlineData("everyday/plain.png", ".png")]
    public void WhatFitsWithoutLossIsWrittenSo(string source, string extension) =>
        Compare.Same(Pictures.Load(source), Pictures.Decode(Pictures.Encode(Pictures.Load(source), extension, new WriteRequest { MaxBytes = 40_000 })));

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".webp")]
    [InlineData(".png")]
    [InlineData(".tif")]
    [InlineData(".bmp")]
    public void WhatCannotFitIsAnErrorThatSaysToShrink(string extension)
    {
        ImageException error = Assert.Throws<ImageException>(() => Pictures.Encode(Phone, extension, new WriteRequest { MaxBytes = 300 }));
        Assert.Equal(ImageFault.MaxBytesExceeded, error.Fault);
        Assert.Contains("Shrink it first with Set-ImageSize", error.Message, StringComparison.Ordinal);
    }
}
