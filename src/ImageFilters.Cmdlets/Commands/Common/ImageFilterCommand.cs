namespace ImageFilters.Cmdlets;

/// <summary>A command that makes one new picture from each that it is given.</summary>
public abstract class ImageFilterCommand : ImagePathCommand
{
    /// <summary>Why the parameters do not go together; null if they do.</summary>
    private protected virtual string? Conflict => null;

    /// <summary>False where even a tiny picture could be much work.</summary>
    private protected virtual bool WarmsUp => true;

    protected sealed override void BeginProcessing()
    {
        if (Conflict is { } conflict)
        {
            RefuseParameter(conflict, null);
        }

        if (WarmsUp)
        {
            WarmUp.Once(GetType(), image => Apply(image));
        }
    }

    /// <summary>Null for an empty page that is left out on purpose.</summary>
    private protected abstract RasterImage? Apply(RasterImage image);

    private protected sealed override void ProcessImage(RasterImage image)
    {
        // Only now has PowerShell let go of the picture before.
        GarbageBudget.CollectIfSpent(image.Samples.Length);
        switch (Attempt(image, () => new Outcome(Apply(image))))
        {
            case { Result: { } result }:
                foreach (ImageStep step in result.History.GetSteps().Skip(image.History.Count))
                {
                    WriteVerbose($"{NameWithPage(image)}: {step} {step.Words.Sentences}");
                }

                WriteObject(result);
                break;
            case { Result: null }:
                LeaveOut(image);
                break;
        }
    }

    private static string NameWithPage(RasterImage image) => image.PageCount > 1 ? $"{image.Name}, page {image.Page}" : image.Name;

    private void LeaveOut(RasterImage page)
    {
        WriteVerbose($"{NameWithPage(page)}: Left out, since it is blank.");
        Intake.LeaveOut(page);
        if (page.Origin is SourceOrigin origin
            && origin.PictureCount < origin.PageCount
            && origin.Reading.BlankPages.Count == origin.PictureCount)
        {
            WriteWarning(Errors.About(origin.Label, "All its scanned pages are blank, so it is left out, with its pages that are no scans."));
        }
    }

    /// <summary>Tells a page that is left out from one that has failed.</summary>
    private sealed record Outcome(RasterImage? Result);
}
