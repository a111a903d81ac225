using System.Drawing;

namespace ImageFilters;

[Flags]
public enum ScanSteps
{
    None = 0,

    /// <summary>Turns a sideways or upside-down page.</summary>
    Upright = 1,

    /// <summary>Levels the lines of a crooked page.</summary>
    Straighten = 2,

    /// <summary>Takes off the scanner's bed and black borders.</summary>
    Crop = 4,

    /// <summary>Removes shadows, uneven light and the paper's tint.</summary>
    Whiten = 8,

    All = Upright | Straighten | Crop | Whiten,
}

public enum ScanColor
{
    /// <summary>The page keeps the colours that it has.</summary>
    Keep,

    /// <summary>The least of colour, grey and black and white that loses nothing on the page.</summary>
    Auto,

    Gray,

    /// <summary>One bit a pixel.</summary>
    BlackAndWhite,
}

/// <summary>Makes a scanned or photographed page upright, straight, cropped and white. Each step does nothing where it is in doubt.</summary>
public sealed record ScanOptimizer
{
    /// <summary>A smaller picture has no room for a word with paper around it.</summary>
    private const int SmallestSide = 64;

    public ScanSteps Steps { get; init; } = ScanSteps.All;

    public ScanColor Color { get; init; }

    public bool RemoveBlank { get; init; }

    /// <summary>The page as it should be, or null if it is blank and <see cref="RemoveBlank"/> is set.</summary>
    public RasterImage? Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange((int)Steps, 0, (int)ScanSteps.All, nameof(Steps));
        Require.InRange((int)Color, 0, (int)ScanColor.BlackAndWhite, nameof(Color));
        PageSurvey? survey = Math.Min(image.Width, image.Height) >= SmallestSide ? new PageSurvey(image, parallel) : null;
        if (survey is not { IsPage: true })
        {
            (RasterImage picture, ScanColor colour) = Color == ScanColor.Auto
                ? (image, ScanColor.Keep)
                : Reduce(image, Color, () => StrokeEdges.Usual, parallel);
            return picture.After(new ScanOutcome { Color = colour }.ToStep());
        }

        return RemoveBlank && Blankness.IsBlank(survey, parallel) ? null : Optimize(image, survey, parallel);
    }

    private static double PixelAspectOf(RasterImage image)
    {
        (double across, double down) = image.Metadata.Dpi is { X: > 0, Y: > 0 } dpi ? image.Geometry.Measure(dpi.X, dpi.Y) : (1, 1);
        return Math.Clamp(across / down, 0.25, 4);
    }

    /// <summary>The picture with fewer colours, and what it has been reduced to; Keep if it had no more than those.</summary>
    private static (RasterImage, ScanColor) Reduce(RasterImage image, ScanColor colour, Func<StrokeEdges> edges, ParallelOptions? parallel)
    {
        if (colour == ScanColor.Keep || (image.Metadata.Encoding?.BitDepth == 1 && image.IsBlackAndWhite()))
        {
            return (image, ScanColor.Keep);
        }

        if (colour == ScanColor.Gray)
        {
            return image.Layout.Colours == 1 ? (image, ScanColor.Keep) : (GreyKernel.Apply(image, parallel), colour);
        }

        RasterImage result = image.Channels == 1 && image.IsBlackAndWhite() ? image : Binarizer.Apply(image, edges(), parallel);
        return (result.WithFacts(result.Facts.Retoned(1) with { IsBilevel = true }), colour);
    }

    private RasterImage Optimize(RasterImage image, PageSurvey survey, ParallelOptions? parallel)
    {
        double aspect = PixelAspectOf(image);
        bool isTwoTone = image.IsBlackAndWhite();
        var outcome = new ScanOutcome
        {
            IsPage = true,
            QuarterTurns = Steps.HasFlag(ScanSteps.Upright) && !survey.Lettering.IsMirrored ? survey.Lettering.QuarterTurns : 0,
            Angle = Steps.HasFlag(ScanSteps.Straighten) && survey.NeedsStraightening ? -survey.Skew.OnPaper(aspect) : 0,
            IsCropped = Steps.HasFlag(ScanSteps.Crop) && survey.BedShare > 0,
            IsWhitened = Steps.HasFlag(ScanSteps.Whiten) && !isTwoTone && Whitening.IsNeeded(survey.Paper),
        };

        // Black and white is decided on evenly lit paper that still has its grain, by which a faint stroke is judged.
        bool evensLight = outcome.IsWhitened || (Color == ScanColor.BlackAndWhite && !isTwoTone);
        RasterImage result = Repaper(image, survey, outcome.IsCropped, evensLight, parallel);
        var rotation = new Rotation(outcome.Angle)
        {
            Fill = evensLight || isTwoTone ? System.Drawing.Color.White : survey.Paper.Tint,
            IsBlackAndWhite = isTwoTone,
            PixelAspect = aspect,
        };
        if (outcome.Angle != 0 || outcome.IsCropped)
        {
            Rectangle frame = Framing.Choose(image, survey, rotation.MapOf(image), outcome.IsCropped);
            result = outcome.Angle == 0
                ? result.Cut(frame.X, frame.Y, frame.Width, frame.Height)
                : rotation.Apply(result, new Canvas(frame.X, frame.Y, frame.Width, frame.Height), parallel);
        }

        ScanColor wanted = Color == ScanColor.Auto ? ColourNeed.Of(result, survey.Page.CellSide, parallel) : Color;
        (result, ScanColor colour) = Reduce(result, wanted, () => StrokeEdges.Measure(image, survey), parallel);
        return result.Turned(QuarterTurns.Clockwise(outcome.QuarterTurns), parallel).After((outcome with { Color = colour }).ToStep());
    }

    private RasterImage Repaper(RasterImage image, PageSurvey survey, bool coversBed, bool evensLight, ParallelOptions? parallel)
    {
        if (!coversBed && !evensLight)
        {
            return image;
        }

        // A figure keeps its palest tones.
        Paper paper = survey.Paper;
        float grain = evensLight && Color != ScanColor.BlackAndWhite ? Whitening.MeasureGrain(image, survey.Page, paper) : 0;
        Map nearPaper = paper.Cells.Dilated(1);
        var kernel = new PaperKernel(image, survey.Page.CellSide, paper.Level)
        {
            Cover = coversBed ? survey.Bed : null,
            Grain = evensLight ? nearPaper.With(i => grain * nearPaper[i]) : null,
        };
        return kernel.Apply(evensLight ? 255 / paper.Colour.Average() : 1, parallel);
    }
}
