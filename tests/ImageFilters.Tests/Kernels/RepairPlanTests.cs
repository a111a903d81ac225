namespace ImageFilters.Tests.Kernels;

public class RepairPlanTests
{
    private static readonly Appearance Clean = new() { Range = new(255, 1), Sigma = 0.5 };

    [Theory]
    [InlineData(0.5, null, false)]
    [InlineData(0.5, 85, false)]
    [InlineData(0.5, 75, true)]
    [InlineData(4, null, true)]
    [InlineData(4, 95, true)]
    public void OnlyWhatWouldShowIsCleaned(double sigma, int? quality, bool isCleaned)
    {
        var damage = new ImageDamage(Clean with { Sigma = sigma }, quality is null ? null : new JpegDamage(quality.Value));
        var plan = RepairPlan.For(damage, new());
        Assert.Equal((isCleaned ? 1.0 : 0, 0.0), (plan.Cleaning, plan.Sharpening));
    }

    [Theory]
    [InlineData(0.6, 0.9, false, ImageContent.Photograph, false)]
    [InlineData(1.2, 0.9, false, ImageContent.Photograph, true)]
    [InlineData(1.2, 0.9, false, ImageContent.Page, true)]
    [InlineData(1.2, 0.9, false, ImageContent.Drawing, false)]
    [InlineData(1.2, 0.9, true, ImageContent.Photograph, false)]
    [InlineData(1.2, 0.4, false, ImageContent.Photograph, false)]
    public void OnlyASureMildBlurThatShowsIsUndone(double blur, double chance, bool isShaken, ImageContent content, bool isSharpened)
    {
        var damage = new ImageDamage(Clean with { Blur = blur, ChanceOfMildBlur = chance, IsShaken = isShaken, Content = content });
        Assert.Equal(isSharpened, RepairPlan.For(damage, new()).Sharpening > 0);
    }

    [Fact]
    public void WhatIsAskedForIsDoneToAllButTwoTones() => Assert.All(
        (ImageRepairer[])[new() { Force = true }, new() { Sigma = 3 }, new() { Denoise = 0.5 }, new() { Denoise = 2 }, new() { Scale = 2 }],
        settings => Assert.Equal(
            (true, false), (RepairPlan.For(new(Clean), settings).Restores, RepairPlan.For(new(Clean, isTwoTone: true), settings).Restores)));
}
