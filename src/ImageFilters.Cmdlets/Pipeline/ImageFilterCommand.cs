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

    private protected abstract RasterImage Apply(RasterImage image);

    private protected sealed override void ProcessImage(RasterImage image)
    {
        // Only now has PowerShell let go of the picture before.
        GarbageBudget.CollectIfSpent(image.Samples.Length);
        if (Attempt(image, () => Apply(image)) is { } result)
        {
            foreach (string step in result.History.Skip(image.History.Count))
            {
                WriteVerbose($"{image.Name}: {step}");
            }

            WriteObject(result);
        }
    }
}
