package manifest

import (
	"fmt"

	"k8s.io/apimachinery/pkg/util/validation/field"

	"github.com/umlab/umlab/api/v1alpha1"
)

// queueLabel names the LocalQueue of Kueue's in which a run waits.
const queueLabel = "kueue.x-k8s.io/queue-name"

// CheckForCluster reports why the operator cannot play a run that `umlab run`
// can. resolved is the spec that Resolve gives, or nil if there is none yet.
func CheckForCluster(run *v1alpha1.TestRun, resolved *v1alpha1.TestRunSpec) field.ErrorList {
	var errs field.ErrorList
	if run.Spec.ManagedBy != "" && run.Labels[queueLabel] == "" {
		errs = append(errs, field.Invalid(specPath.Child("managedBy"), run.Spec.ManagedBy, "needs the label "+queueLabel+", which names a LocalQueue"))
	}
	if resolved == nil {
		return errs
	}
	if c := resolved.MobileStation.Container; c != nil && c.Image == "" {
		path := specPath.Child("mobileStation", "container", "image")
		if run.Spec.MobileStationRef != nil {
			path = specPath.Child("mobileStationRef", "name")
		}
		errs = append(errs, field.Required(path, "a cluster needs the container's image: only umlab run starts a bare command"))
	}
	return append(errs, checkRadiosDiffer(resolved.Cells)...)
}

// checkRadiosDiffer refuses two cells that ask for one named radio, of which the second would wait for ever.
func checkRadiosDiffer(cells []v1alpha1.CellBinding) (errs field.ErrorList) {
	takers := map[string]v1alpha1.Role{}
	for i, c := range cells {
		radio := c.Spec.Radio.SDR
		if radio == nil || radio.Device.Name == "" {
			continue
		}
		if first, taken := takers[radio.Device.Name]; taken {
			errs = append(errs, field.Forbidden(specPath.Child("cells").Index(i),
				fmt.Sprintf("cell %s has the radio %q already, and a radio serves one cell", first, radio.Device.Name)))
		} else {
			takers[radio.Device.Name] = c.Role
		}
	}
	return errs
}
