namespace ImageFilters;

/// <summary>Carries out a plan: a network proposes its corrections, and the planned share of each is made, where the tone allows.</summary>
internal static class Restorer
{
    /// <summary>
    /// Carries out a plan that deconvolves. With a <see cref="ImageRepairer.Sharpen"/> under 1, the result lies that far from the cleaned
    /// picture.
    /// </summary>
    public static RasterImage Deblur(RasterImage image, RepairPlan plan, ImageRepairer settings, ParallelOptions parallel)
    {
        BlurFinding finding = plan.Deblurring ?? throw new ArgumentException("The plan deconvolves nothing.", nameof(plan));
        double sigma = BlurScreening.NoiseOf(plan.Hints.MeasuredSigma, plan.Hints.Jpeg) * Math.Max(1, settings.Denoise);
        var source = new LightSource(HiddenColour.Fill(image, parallel), finding.Response, sigma);
        RasterImage start = settings.Sharpen < 1 ? Restore(image, plan, settings.Effort, ToneCheck.For(image, plan), parallel) : image;
        byte[] samples = (byte[])start.Samples.Clone();
        var deblurrer = new Deblurrer(source, BlurField.Of(source, finding, parallel))
        {
            Effort = settings.Effort,
            Cleaning = plan.Cleaning,
            Progress = settings.Progress,
        };
        deblurrer.Apply(samples, Math.Min(1, settings.Sharpen), parallel);
        HiddenColour.Restore(image, samples);
        RasterImage result = image.WithSamples(image.Layout, samples);
        return result.WithFacts(result.Facts with { RepairedJpegQuality = plan.JpegQuality });
    }

    public static RasterImage Restore(RasterImage image, RepairPlan plan, RepairEffort effort, ToneCheck check, ParallelOptions? parallel)
    {
        RasterImage visible = HiddenColour.Fill(image, parallel);
        RestorationHints hints = plan.Hints;
        if (plan.Surplus > 1)
        {
            // The measured noise leaves out a JPEG's damage, which the network's own correction has in it.
            using Correction unaided = RestorationKernel.Correct(visible, effort, hints, parallel, withDetail: false);
            hints = hints with { OrderedSigma = plan.Surplus * Math.Max(hints.MeasuredSigma, unaided.Size) };
        }

        using Correction correction = RestorationKernel.Correct(visible, effort, hints, parallel, withDetail: plan.Sharpening > 0);

        // No more is taken from a picture than was ordered.
        double cleaning = hints.OrderedSigma > 0 ? plan.Cleaning * Math.Min(1, hints.OrderedSigma / correction.Size) : plan.Cleaning;

        // The networks take out little of the bias of clipped noise. Where half of it is cut off, little more than half of its deviation
        // is left.
        double clippedSigma = cleaning * (plan.Hints.OrderedSigma > 0
            ? Math.Min(hints.MeasuredSigma, 2 * correction.Size)
            : Math.Min(correction.Size, 2 * hints.MeasuredSigma));
        byte[] samples = new CorrectionKernel(image, correction, cleaning, plan.Sharpening, clippedSigma).Apply(parallel);
        check.Apply(image.Layout, samples, parallel);
        HiddenColour.Restore(image, samples);
        RasterImage result = image.WithSamples(image.Layout, samples);
        return cleaning > 0 && result.Facts.IsFiltered
            ? result.WithFacts(result.Facts with { RepairedJpegQuality = plan.JpegQuality })
            : result;
    }
}
