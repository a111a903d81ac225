namespace ImageFilters;

/// <summary>Carries out a plan: a network proposes its corrections, and the planned share of each is made, where the tone allows.</summary>
internal static class Restorer
{
    public static RasterImage Restore(RasterImage image, RepairPlan plan, RepairEffort effort, ToneCheck check, ParallelOptions? parallel)
    {
        RasterImage visible = HiddenColour.Fill(image, parallel);
        RestorationHints hints = plan.Hints;
        if (plan.Surplus > 1)
        {
            // The measured noise leaves out a JPEG's damage, which the network's own correction has in it.
            using Correction unaided = RestorationKernel.Correct(visible, effort, hints, parallel);
            hints = hints with { OrderedSigma = plan.Surplus * Math.Max(hints.MeasuredSigma, unaided.Size) };
        }

        using Correction correction = RestorationKernel.Correct(visible, effort, hints, parallel);

        // No more is taken from a picture than was ordered.
        double cleaning = hints.OrderedSigma > 0 ? plan.Cleaning * Math.Min(1, hints.OrderedSigma / correction.Size) : plan.Cleaning;

        // The networks take out little of the bias of clipped noise. Where half of it is cut off, little more than half of its deviation is left.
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
