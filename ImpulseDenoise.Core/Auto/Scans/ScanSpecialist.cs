using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Marks on paper: removes the dirt, and never a stroke of print. docs/scans.md tells the same in words.</summary>
internal static class ScanSpecialist
{
    /// <summary>Weighs each small mark, and from the marks whether the page is speckled.</summary>
    public static Verdict Propose(Page page) => Specks.Find(page);

    /// <summary>Gives back the marks of print that a repair of dense noise erased.</summary>
    public static Frame SparePrint(Page page, Frame repaired) => ErasedPrint.GiveBack(page, repaired);
}
